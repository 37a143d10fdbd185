package output

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func text(content string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, failure)
	}
}

// holds checks that name has the content, and is alone in its directory.
func holds(t *testing.T, name, want string) {
	t.Helper()
	got, _ := os.ReadFile(name)
	if all, _ := os.ReadDir(filepath.Dir(name)); string(got) != want || len(all) != 1 {
		t.Errorf("the file holds %.20q among %v, want %q alone", got, all, want)
	}
}

func TestWholeOrNotAtAll(t *testing.T) {
	name := filepath.Join(t.TempDir(), "part.stl")
	for _, content := range []string{"first", "earlier"} {
		if err := Write(t.Context(), name, text(content, nil)); err != nil {
			t.Fatal(err)
		}
		holds(t, name, content)
	}
	if err := Write(t.Context(), name, text(strings.Repeat("x", 1<<20), io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("a failure gives %v", err)
	}
	holds(t, name, "earlier")

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ended, name, text("", nil)); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
	holds(t, name, "earlier")

	var set Set
	if set.Add(t.Context(), name, text("later", nil)) != nil || set.Add(t.Context(), name+".mtl", text("", io.ErrShortWrite)) == nil {
		t.Error("the set's files did not go as they should")
	}
	set.Discard()
	holds(t, name, "earlier")
}

func TestWritesThroughLinks(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link)); err != nil {
		t.Skip(err)
	}
	before, _ := os.Stat(target)
	if err := Write(t.Context(), link, text("new", nil)); err != nil {
		t.Fatal(err)
	}
	holds(t, target, "new")
	if after, _ := os.Stat(target); after.Mode() != before.Mode() {
		t.Errorf("the mode went from %v to %v", before.Mode(), after.Mode())
	}
}

func TestErrorsNameTheFile(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{dir, filepath.Join(dir, "gone", "a.stl")} {
		for _, err := range []error{Check(name), Write(t.Context(), name, text("", nil))} {
			if err == nil || !strings.HasPrefix(err.Error(), name+": cannot be written") || strings.Contains(err.Error(), ".tmp") {
				t.Errorf("%s gives %v", name, err)
			}
		}
	}
}
