package input

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"
)

func TestClimbingOutOfLinkedFolders(t *testing.T) {
	top := t.TempDir()
	files := fstest.MapFS{}
	for _, name := range []string{"x", "out/main", "root/x", "root/near", "root/a/x", "root/a/b/main", "root/a/b/c/main"} {
		files[name] = &fstest.MapFile{Data: []byte(name)}
	}
	if err := os.CopyFS(top, files); err != nil {
		t.Fatal(err)
	}
	root := filepath.Join(top, "root")
	for link, target := range map[string]string{
		"link": "a/b/", "chain": "link", "bent": "link/../b", "a/b/home": "../..", "out": "../out", "far": filepath.Join(top, "out"), "loop": "loop/..",
	} {
		if err := os.Symlink(target, filepath.Join(root, link)); err != nil {
			t.Skip(err)
		}
	}
	t.Chdir(root)
	for name, options := range map[string]Options{"free": {}, "root": {Root: root}, "fs": {FS: os.DirFS(root)}} {
		for _, c := range []struct{ main, reference, want string }{
			{"link/main", "../x", "root/a/x"}, {"chain/main", `..\X`, "root/a/x"}, {"bent/main", "../x", "root/a/x"},
			{"link/c/main", "../../x", "root/a/x"}, {"x", "link/./../x", "root/a/x"}, {"link/../b/main", "../../x", "root/x"},
			{"link/main", "../near", "root/near"}, // only beside the link
			{"x", "out/../x", "x"}, {"x", "far/../x", "x"}, {"link/main", "home/../x", "x"}, {"link/main", "../../../x", "x"},
		} {
			options.Snapshot = &Snapshot{}
			for range 2 { // the second time from the snapshot alone
				main, err := Open(c.main, options)
				if err != nil {
					t.Fatal(name, err)
				}
				got, err := main.Open(c.reference)
				if c.want == "x" && name != "free" {
					if !errors.Is(err, ErrOutside) {
						t.Errorf("%s: %v leaves the root with %v", name, c, err)
					}
				} else if err != nil || string(got.Data) != c.want {
					t.Errorf("%s: %v gives %v, %v", name, c, got, err)
				}
				options.Snapshot.sealed = true
			}
		}
		options.Snapshot = nil
		main, _ := Open("link/main", options)
		if _, err := main.Open("../gone"); !errors.Is(err, fs.ErrNotExist) || !slices.Contains(main.Dependencies(), "a/gone") {
			t.Errorf("%s: a missing file gives %v, and the dependencies %q", name, err, main.Dependencies())
		}
		if _, err := main.Open("../../loop/../gone"); err == nil {
			t.Errorf("%s: a loop is read", name)
		}
	}
	t.Chdir(filepath.Join(root, "link"))
	for _, dir := range []string{"..", root} {
		main, err := Open("main", Options{Root: dir})
		if err != nil {
			t.Fatal(dir, err)
		}
		if got, err := main.Open("../x"); err != nil || string(got.Data) != "root/a/x" {
			t.Errorf("from a linked working directory, under %s: %v, %v", dir, got, err)
		}
	}
}

// The files are a snapshot's, as on a worker whose client runs Windows.
func TestSharesAndDrivesKeepTheirSlashes(t *testing.T) {
	for _, c := range []struct{ main, reference, library, want string }{
		{"//host/share/a/main", `b\x`, "", "//host/share/a/b/x"},
		{"//host/share/a/main", "../x", "", "//host/share/x"},
		{"//?/C:/main", "x", "", "//?/C:/x"},
		{"main", `\\host\share\x`, "", "//host/share/x"},
		{"main", "x", `\\host\share\`, "//host/share/x"},
		{"C:/main", "../x", "", "C:/x"},
		{"/main", "x", "", "/x"},
	} {
		if got := climb(fsStore{noFiles{}}, c.main); got != c.main {
			t.Errorf("%s becomes %s", c.main, got)
		}
		main, err := Open(c.main, Options{Snapshot: &Snapshot{sealed: true, answers: map[string]answer{
			"first " + c.main: {data: []byte(c.main)}, "file " + c.main: {}, "find " + c.want: {data: []byte(c.want)},
		}}})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := main.Resolve(c.reference, c.library); got != c.want {
			t.Errorf("%v gives %q, %v", c, got, err)
		}
	}
}
