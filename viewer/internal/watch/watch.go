// Package watch tells when any of a set of files changes.
//
// It watches their folders, not the files, so it also sees a file that is saved by renaming another
// over it, or that does not exist yet. A watch stays with its folder when that, or a folder or link on the
// way to it, is swapped for another, so the files are also looked up by name at intervals.
package watch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// calm is how long the files must stay as they are, so that one save is reported once.
	calm = 80 * time.Millisecond
	// interval is the time between two looks at where the files' names lead.
	interval = 500 * time.Millisecond
)

// Watcher watches files.
type Watcher struct {
	events *fsnotify.Watcher
	timer  *time.Timer

	mutex sync.Mutex
	names map[string]bool
	// found is what each file's name last led to, or nil.
	found map[string]fs.FileInfo
}

// New returns a watcher of no files, which calls changed from a goroutine of its own.
func New(changed func()) (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{events: events}
	w.timer = time.AfterFunc(time.Hour, func() {
		w.look() // so that this change is not found again
		changed()
	})
	w.timer.Stop()
	go w.listen()
	return w, nil
}

func (w *Watcher) listen() {
	defer w.timer.Stop()
	ticks := time.Tick(interval)
	for {
		select {
		case <-ticks:
			if w.look() {
				w.timer.Reset(calm)
			}
		case event, open := <-w.events.Events:
			if !open {
				return
			}
			w.mutex.Lock()
			if event.Op != fsnotify.Chmod && w.names[filepath.Clean(event.Name)] {
				w.timer.Reset(calm)
			}
			w.mutex.Unlock()
		case err := <-w.events.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) {
				w.timer.Reset(calm)
			}
		}
	}
}

// look reports whether any name leads to another file, or another version of it, than it last did.
func (w *Watcher) look() (changed bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for file, before := range w.found {
		now, _ := os.Stat(file) // nil stands for any failure
		same := now == nil && before == nil || os.SameFile(now, before) && now.ModTime().Equal(before.ModTime())
		changed = changed || !same
		w.found[file] = now
	}
	return changed
}

// Set replaces the files that are watched. One that is new to the set counts as changed if it was
// written after the given time, which should be when the reading of them began.
func (w *Watcher) Set(files []string, since time.Time) (err error) {
	names, folders := map[string]bool{}, map[string]bool{}
	for _, file := range files {
		for _, name := range routes(file) {
			names[name], folders[filepath.Dir(name)] = true, true
		}
	}
	w.mutex.Lock()
	known := w.names
	w.names = names
	found := map[string]fs.FileInfo{}
	for _, file := range files {
		info, watched := w.found[file]
		if !watched {
			info, _ = os.Stat(file) // nil stands for any failure
		}
		found[file] = info
	}
	w.found = found
	w.mutex.Unlock()

	for _, folder := range w.events.WatchList() {
		if !folders[folder] {
			_ = w.events.Remove(folder) // it may be gone already
		}
	}
	for folder := range folders {
		err = errors.Join(err, w.events.Add(folder))
	}
	for name := range names {
		if info, err := os.Stat(name); err == nil && !known[name] && info.ModTime().After(since) && info.ModTime().Before(time.Now()) {
			w.timer.Reset(calm)
		}
	}
	return err
}

// routes returns the entries of existing folders by which a file can change: its own, or that of the
// first missing folder on the way to it, and that of the file it links to.
func routes(file string) []string {
	name, err := filepath.Abs(file)
	if err != nil {
		return nil
	}
	folder, err := filepath.EvalSymlinks(filepath.Dir(name))
	if errors.Is(err, fs.ErrNotExist) && filepath.Dir(name) != name {
		return routes(filepath.Dir(name))
	} else if err != nil {
		return nil
	}
	name = filepath.Join(folder, filepath.Base(name))
	if target, err := filepath.EvalSymlinks(name); err == nil && target != name {
		return []string{name, target}
	}
	return []string{name}
}

// Close ends the watching.
func (w *Watcher) Close() error { return w.events.Close() }
