package watch

import (
	"errors"
	"os"
	"testing"
	"time"
)

func write(name string) error { return os.WriteFile(name, []byte(time.Now().String()), 0o666) }

func watching(t *testing.T, since time.Time, files ...string) <-chan bool {
	t.Helper()
	changes := make(chan bool, 100)
	w, err := New(func() { changes <- true })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { w.Close() })
	if err := w.Set(files, since); err != nil {
		t.Fatal(err)
	}
	return changes
}

func expect(t *testing.T, changes <-chan bool, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	select {
	case <-changes:
	case <-time.After(20 * time.Second):
		t.Fatal("the change went unseen")
	}
}

func TestSeesEveryWayOfSaving(t *testing.T) {
	t.Chdir(t.TempDir())
	changes := watching(t, time.Now(), "part", "library/gear")
	expect(t, changes, write("part"))
	for range 2 { // a watch on the file itself would be lost after the first
		expect(t, changes, errors.Join(write("part.new"), os.Rename("part.new", "part")))
	}
	expect(t, changes, errors.Join(os.Rename("part", "part~"), write("part")))
	expect(t, changes, os.Remove("part"))
	expect(t, changes, os.Mkdir("library", 0o777))
}

func TestFollowsLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Mkdir("far", 0o777), write("far/part"), os.Symlink("far/part", "link")); err != nil {
		t.Skip(err)
	}
	expect(t, watching(t, time.Now(), "link"), write("far/part"))
}

func TestFollowsSwappedFoldersAndLinks(t *testing.T) {
	for _, swapped := range []string{"top", "top/mid", "top/mid/lib", "hop", "link"} {
		t.Run(swapped, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for root, target := range map[string]string{"": "hop", "new/": "new/top"} {
				if err := errors.Join(os.MkdirAll(root+"top/mid/lib", 0o777), write(root+"top/mid/lib/part"), os.Symlink(root+"top", root+"hop"), os.Symlink(target, root+"link")); err != nil {
					t.Skip(err)
				}
			}
			changes := watching(t, time.Now(), "link/mid/lib/part")
			expect(t, changes, errors.Join(os.Rename(swapped, "old"), os.Rename("new/"+swapped, swapped)))
			expect(t, changes, write("link/mid/lib/part"))
		})
	}
}

func TestSeesAChangeMadeWhileTheFileWasRead(t *testing.T) {
	t.Chdir(t.TempDir())
	err := write("part")
	expect(t, watching(t, time.Now().Add(-time.Minute), "part"), err)
}

func TestIgnoresOtherFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	changes := watching(t, time.Now(), "part")
	if err := write("part.swp"); err != nil {
		t.Fatal(err)
	}
	select {
	case <-changes:
		t.Error("a neighbour's change was reported")
	case <-time.After(4 * calm):
	}
}
