// Package watch tells when any of a set of files changes.
//
// It watches their folders, not the files, so it also sees a file that is saved by renaming another
// over it, or that does not exist yet.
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

// calm is how long the files must stay as they are, so that one save is reported once.
const calm = 80 * time.Millisecond

// Watcher watches files.
type Watcher struct {
	events *fsnotify.Watcher
	timer  *time.Timer

	mutex sync.Mutex
	names map[string]bool
}

// New returns a watcher of no files, which calls changed from a goroutine of its own.
func New(changed func()) (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{events: events, timer: time.AfterFunc(time.Hour, changed)}
	w.timer.Stop()
	go w.listen()
	return w, nil
}

func (w *Watcher) listen() {
	defer w.timer.Stop()
	for {
		select {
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
