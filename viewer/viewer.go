// Package viewer shows a model in a window, and follows the edits to its files.
//
// It needs cgo and OpenGL 3.3. Importing it keeps the main goroutine on the program's first thread,
// which is the only one that macOS lets open windows. docs/guides/viewer.md lists the views and the keys.
package viewer

import (
	"context"
	"io"
	"runtime"

	"github.com/hewn3d/hewn"
)

func init() { runtime.LockOSThread() }

// Options adjusts [Run]. The zero value suits most uses.
type Options struct {
	// Open is how files are read. Its functions are called from other goroutines. Files in an FS are
	// not watched.
	Open hewn.Options
	// Width and Height are the window's size at first. Zero chooses one that suits the screen.
	Width, Height int
	// Output, if not nil, receives the camera as a line of a scene file whenever the user asks for it.
	Output io.Writer
}

// Run shows the named file, which may be anything that [hewn.Open] reads, until the user closes the
// window or ctx ends. With no name, the window waits for a file to be dropped on it.
//
// Call it from the main goroutine. A fault in a file is shown in the window; an error is returned only
// if the window cannot be opened or drawn, or if ctx ends.
func Run(ctx context.Context, name string, options Options) error { return run(ctx, name, options) }
