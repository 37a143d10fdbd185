package input_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/hewn3d/hewn/internal/input"
)

func TestASealedSnapshotIsTheOnlySource(t *testing.T) {
	read := func(options input.Options) {
		t.Helper()
		top, err := input.Open("a/top.txt", options)
		if err != nil {
			t.Fatal(err)
		}
		if part, err := top.Open(`..\B\Part.txt`); err != nil || string(part.Data) != "part" {
			t.Errorf("the part is %v, with the error %v", part, err)
		}
		for reference, cause := range map[string]error{"missing.txt": fs.ErrNotExist, "../../out.txt": input.ErrOutside} {
			if _, err := top.Open(reference); !errors.Is(err, cause) {
				t.Errorf("%s gives %v", reference, err)
			}
		}
	}
	recorded := &input.Snapshot{}
	read(input.Options{Snapshot: recorded, FS: fstest.MapFS{"a/top.txt": {Data: []byte("top")}, "b/part.txt": {Data: []byte("part")}}})
	stored, _ := recorded.AppendBinary(nil)
	sealed, err := input.RestoreSnapshot(stored)
	if err != nil {
		t.Fatal(err)
	}
	read(input.Options{Snapshot: sealed})

	other := filepath.Join(t.TempDir(), "other.txt")
	if err := os.WriteFile(other, []byte("other"), 0o666); err != nil {
		t.Fatal(err)
	}
	top, _ := input.Open("a/top.txt", input.Options{Snapshot: sealed})
	_, direct := input.Open(other, input.Options{Snapshot: sealed})
	if _, referred := top.Open(other); !errors.Is(direct, fs.ErrNotExist) || !errors.Is(referred, fs.ErrNotExist) {
		t.Errorf("a file outside the snapshot gives %v and %v", direct, referred)
	}
	for end := range stored { // a part is refused, or is a smaller snapshot
		if part, err := input.RestoreSnapshot(stored[:end]); err == nil {
			if again, _ := part.AppendBinary(nil); string(again) != string(stored[:end]) {
				t.Errorf("the first %d bytes are read as %q", end, again)
			}
		}
	}
}
