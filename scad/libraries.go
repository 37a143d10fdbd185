package scad

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// SystemLibraries returns the directories in which OpenSCAD looks for libraries on this computer:
// those in the environment variable OPENSCADPATH, the user's own, and those of its installation.
func SystemLibraries() []string {
	dirs := filepath.SplitList(os.Getenv("OPENSCADPATH"))
	own, installed := ".local/share/OpenSCAD/libraries", []string{"/usr/local/share/openscad/libraries", "/usr/share/openscad/libraries"}
	switch runtime.GOOS {
	case "windows":
		own, installed = "Documents/OpenSCAD/libraries", []string{filepath.Join(os.Getenv("ProgramFiles"), "OpenSCAD/libraries")}
	case "darwin":
		own, installed = "Documents/OpenSCAD/libraries", []string{"/Applications/OpenSCAD.app/Contents/Resources/libraries"}
	}
	if home, err := os.UserHomeDir(); err == nil {
		dirs = append(dirs, filepath.Join(home, own))
	}
	return slices.DeleteFunc(append(dirs, installed...), func(dir string) bool {
		info, err := os.Stat(dir)
		return err != nil || !info.IsDir()
	})
}
