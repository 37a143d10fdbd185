package input

import (
	"path"
	"slices"
	"strings"
)

// Paths have slashes, and are handled alike on every system: a snapshot may be read on another.

// mostLinks bounds the symbolic links that one path may lead through.
const mostLinks = 40

func slashed(name string) string { return strings.ReplaceAll(name, `\`, "/") }

// isAbsolute also knows Windows' drive letters.
func isAbsolute(name string) bool {
	return strings.HasPrefix(name, "/") || len(name) > 2 && name[1:3] == ":/"
}

// clean is path.Clean, but keeps the two slashes that start a Windows share, and the one after a drive.
func clean(name string) string {
	switch {
	case len(name) > 2 && name[:2] == "//" && name[2] != '/':
		return "/" + path.Clean(name)
	case isAbsolute(name) && name[0] != '/':
		return name[:2] + path.Clean(name[2:])
	}
	return path.Clean(name)
}

// folder is path.Dir by way of clean.
func folder(name string) string {
	dir, _ := path.Split(name)
	return clean(dir)
}

// from returns the path of a name that starts from dir, without cleaning it.
func from(dir, name string) string {
	if dir == "" || isAbsolute(name) {
		return name
	}
	return strings.TrimSuffix(dir, "/") + "/" + name
}

// climb cleans a path as the system reads it: ".." after a symbolic link leads to the folder above the link's
// target. Other links stay, and nothing is opened, so the store still decides what may be read.
func climb(s store, name string) string {
	if len(name) > longestPath {
		return clean(name)
	}
	parts := strings.Split(name, "/")
	for i, links := 1, 0; i < len(parts) && links < mostLinks; i++ {
		if parts[i] != ".." {
			continue
		}
		before := clean(strings.Join(parts[:i], "/") + "/")
		if target, err := s.readLink(before); err == nil {
			parts = slices.Concat(strings.Split(from(folder(before), target), "/"), parts[i:])
			links++
			i = 0 // the target may climb too
		}
	}
	return clean(strings.Join(parts, "/"))
}
