package input

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// mostMissed bounds the record of files that were not found.
const mostMissed = 10_000

// ErrCycle is matched by the error for a file that refers, directly or not, to itself.
var ErrCycle = errors.New("the file refers to itself")

// Open reads the file that f refers to by the given name, as [File.Resolve] finds it. The error names
// the reference but no place: give it one with f.Errorf(line, column, "%w", err). It may match
// fs.ErrNotExist, [ErrOutside], [ErrCycle] or [ErrLimit].
func (f *File) Open(reference string, libraries ...string) (*File, error) {
	found, err := f.Resolve(reference, libraries...)
	if err != nil {
		return nil, err
	}
	var data []byte
	if err = f.admit(found); err == nil {
		data, err = f.job.load(found)
	}
	if err != nil {
		return nil, cannotRead(reference, err)
	}
	return &File{Name: found, Data: data, job: f.job, parent: f, path: found, dir: folder(found)}, nil
}

// Resolve returns the [File.Path] of the file that f refers to by the given name, without reading it.
// It looks in f's directory, then in each library directory. Backslashes count as slashes, and where
// no name matches exactly, letter case and the composition of accents are ignored. From a linked folder,
// ".." leads above the link's target; what is found in no such way is looked for above the link itself.
func (f *File) Resolve(reference string, libraries ...string) (string, error) {
	j, name := f.job, slashed(reference)
	var failure error
	for i, wanted := range j.places(name, append([]string{f.dir}, libraries...)) {
		if i > len(libraries) && !errors.Is(failure, fs.ErrNotExist) {
			break // a file that was refused is not replaced by its namesake above the link
		}
		found, err := j.snapshot.askPath("find "+wanted, func() (string, error) { return j.find(wanted) })
		if err == nil {
			return found, nil
		}
		if i == 0 {
			failure = err
		}
		j.mutex.Lock()
		if errors.Is(err, fs.ErrNotExist) && len(j.missed) < mostMissed {
			j.missed[wanted] = true
		}
		j.mutex.Unlock()
	}
	return "", cannotRead(reference, failure)
}

// places returns the clean path that a name stands for in each directory, then those that differ if links are ignored.
func (j *job) places(name string, dirs []string) []string {
	var places, lexical []string
	for _, dir := range dirs {
		whole := from(slashed(dir), name)
		place := clean(whole)
		if strings.Contains(whole, "..") {
			climbed, err := j.snapshot.askPath("climb "+whole, func() (string, error) { return climb(j.store, whole), nil })
			if err == nil && climbed != place {
				lexical = append(lexical, place)
				place = climbed
			}
		}
		places = append(places, place)
	}
	return append(places, lexical...)
}

// OpenAsset is [File.Open] for a texture or a material library. Exporters leave paths of the author's
// machine in those, so it also tries the last parts of the path, beside f.
func (f *File) OpenAsset(reference string) (*File, error) {
	asset, failure := f.Open(reference)
	if errors.Is(failure, fs.ErrNotExist) || errors.Is(failure, ErrOutside) {
		parts := strings.Split(slashed(reference), "/")
		for keep := min(2, len(parts)-1); keep > 0; keep-- {
			if asset, err := f.Open(path.Join(parts[len(parts)-keep:]...)); err == nil {
				return asset, nil
			}
		}
	}
	return asset, failure
}

func cannotRead(reference string, err error) error {
	return fmt.Errorf(`cannot read "%s": %w`, Safe(reference), plain(err))
}

// admit decides whether f may open one more file.
func (f *File) admit(found string) error {
	j, depth := f.job, 0
	for ancestor := f; ancestor != nil; ancestor = ancestor.parent {
		depth++
		if ancestor.path == found {
			return ErrCycle
		}
	}
	if depth > j.limits.Nesting {
		return Exceeded("the depth of files within files", "nesting", j.limits.Nesting)
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.opens++
	if j.opens > j.limits.Files {
		return Exceeded("the number of references to files", "files", j.limits.Files)
	}
	return nil
}

// find returns the path of the regular file that the clean path wanted stands for. Reading a device
// or a pipe might never end.
func (j *job) find(wanted string) (string, error) {
	found, info, err := j.respell(wanted)
	switch {
	case err != nil:
		return "", err
	case info.IsDir():
		return "", errDirectory
	case !info.Mode().IsRegular():
		return "", errSpecial
	}
	return found, nil
}

// longestPath is beyond what file systems allow, and bounds the work of respell.
const longestPath = 4096

func (j *job) respell(wanted string) (string, fs.FileInfo, error) {
	if len(wanted) > longestPath {
		return "", nil, fs.ErrNotExist
	}
	info, failure := j.store.Stat(wanted)
	if !errors.Is(failure, fs.ErrNotExist) || folder(wanted) == wanted {
		return wanted, info, failure
	}
	dir, info, err := j.respell(folder(wanted))
	if err != nil || !info.IsDir() {
		return "", nil, failure
	}
	entries, _ := fs.ReadDir(j.store, dir) // what cannot be listed cannot be matched
	base, match := norm.NFC.String(path.Base(wanted)), ""
	for _, entry := range entries {
		if name := norm.NFC.String(entry.Name()); name == base || match == "" && strings.EqualFold(name, base) {
			match = clean(from(dir, entry.Name()))
		}
	}
	if match == "" {
		return "", nil, failure
	}
	info, err = j.store.Stat(match)
	return match, info, err
}
