package input

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// ErrOutside is matched by the error for a path that leaves the root, or the file system given.
var ErrOutside = errors.New("it lies outside the root directory")

// store is a source of files, named by clean slash-separated paths that may be absolute or climb.
type store interface {
	fs.StatFS
	// first returns the path of the file that the caller named.
	first(name string) (string, error)
	// streamDir returns where the references of a stream with the given name start.
	streamDir(name string) string
	// readLink returns the target of a symbolic link, or an error for anything else.
	readLink(name string) (string, error)
}

func newStore(options Options) store {
	switch {
	case options.FS != nil:
		return fsStore{options.FS}
	case options.Root != "":
		return newRootStore(options.Root)
	}
	return osStore{}
}

// osStore is the operating system's files.
type osStore struct{}

func (osStore) Open(name string) (fs.File, error)     { return os.Open(name) }
func (osStore) Stat(name string) (fs.FileInfo, error) { return os.Stat(name) }
func (osStore) streamDir(name string) string          { return filepath.ToSlash(filepath.Dir(name)) }

func (osStore) readLink(name string) (string, error) {
	target, err := os.Readlink(name)
	return filepath.ToSlash(target), err
}

func (s osStore) first(name string) (string, error) {
	if _, err := os.Stat(name); err != nil {
		name = slashed(name)
	}
	return climb(s, filepath.ToSlash(name)), nil
}

// rootStore is the operating system's files below one directory. Paths are as for osStore.
type rootStore struct {
	dir string
	// working is the working directory without links, which is where ".." starts, and as the shell names it.
	working [2]string
}

func newRootStore(dir string) rootStore {
	named, _ := os.Getwd() // without it, relative paths fail later
	resolved, _ := filepath.EvalSymlinks(named)
	return rootStore{dir, [2]string{resolved, named}}
}

// enter opens the root and returns name relative to it. The caller closes the root.
func (s rootStore) enter(name string) (*os.Root, string, error) {
	inside, ok := s.relative(name)
	if !ok {
		return nil, "", ErrOutside
	}
	root, err := os.OpenRoot(s.dir)
	if err != nil {
		return nil, "", fmt.Errorf("the root directory %s cannot be opened: %s", s.dir, plain(err).Error())
	}
	// The root would refuse a link that leads out, but not with an error that can be told from others.
	if inside, err = (fsStore{root.FS()}).follow(inside); err != nil {
		root.Close()
		return nil, "", err
	}
	return root, inside, nil
}

func (s rootStore) relative(name string) (string, bool) {
	for _, working := range s.working {
		dir, dirErr := filepath.Abs(from(working, filepath.ToSlash(s.dir)))
		name, nameErr := filepath.Abs(from(working, filepath.ToSlash(name)))
		inside, err := filepath.Rel(dir, name)
		if errors.Join(dirErr, nameErr, err) == nil && filepath.IsLocal(inside) {
			return filepath.ToSlash(inside), true
		}
	}
	return "", false
}

func (s rootStore) readLink(name string) (string, error) {
	root, inside, err := s.enter(folder(name))
	if err != nil {
		return "", err
	}
	defer root.Close()
	target, err := root.Readlink(path.Join(inside, path.Base(name)))
	return filepath.ToSlash(target), err
}

func (s rootStore) Open(name string) (fs.File, error) {
	root, inside, err := s.enter(name)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return root.Open(inside)
}

func (s rootStore) Stat(name string) (fs.FileInfo, error) {
	root, inside, err := s.enter(name)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return root.Stat(inside)
}

// first takes a name that does not lead into the root as starting from there.
func (s rootStore) first(name string) (string, error) {
	name = slashed(name)
	if _, ok := s.relative(name); !ok && !isAbsolute(name) {
		name = from(filepath.ToSlash(s.dir), name)
	}
	name = climb(s, name)
	info, err := s.Stat(name)
	if err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		err = errSpecial
	}
	return name, err
}

func (s rootStore) streamDir(name string) string {
	if _, ok := s.relative(name); ok {
		return osStore{}.streamDir(name)
	}
	return filepath.ToSlash(s.dir)
}

// fsStore is a file system of the caller's.
type fsStore struct{ files fs.FS }

func (s fsStore) first(name string) (string, error) { return climb(s, slashed(name)), nil }

func (s fsStore) readLink(name string) (string, error) {
	dir, err := s.follow(folder(name))
	if err != nil {
		return "", err
	}
	target, err := fs.ReadLink(s.files, path.Join(dir, path.Base(name)))
	return filepath.ToSlash(target), err
}

func (fsStore) streamDir(name string) string { return path.Dir(name) }

func (s fsStore) Open(name string) (fs.File, error) {
	name, err := s.follow(name)
	if err != nil {
		return nil, err
	}
	return s.files.Open(name)
}

func (s fsStore) Stat(name string) (fs.FileInfo, error) {
	name, err := s.follow(name)
	if err != nil {
		return nil, err
	}
	return fs.Stat(s.files, name)
}

// follow returns name with its symbolic links resolved, or ErrOutside. Left to itself, os.DirFS would
// follow them anywhere.
func (s fsStore) follow(name string) (string, error) {
	files, hasLinks := s.files.(fs.ReadLinkFS)
	done, links := ".", 0
	for rest := name; rest != ""; {
		if isAbsolute(rest) {
			return "", ErrOutside
		}
		var part string
		part, rest, _ = strings.Cut(rest, "/")
		rest = strings.TrimLeft(rest, "/")
		next := path.Join(done, part)
		if next == ".." {
			return "", ErrOutside
		}
		if hasLinks {
			info, err := files.Lstat(next)
			if err != nil {
				return "", err
			}
			if info.Mode()&fs.ModeSymlink != 0 {
				target, err := files.ReadLink(next)
				if err != nil {
					return "", err
				}
				links++
				if links > mostLinks {
					return "", errors.New("its symbolic links form a loop")
				}
				rest = filepath.ToSlash(target) + "/" + rest
				continue
			}
		}
		done = next
	}
	return done, nil
}

// noFiles is an empty file system.
type noFiles struct{}

func (noFiles) Open(string) (fs.File, error) { return nil, fs.ErrNotExist }
