package hewn

import (
	"context"
	"io"
	"io/fs"

	"github.com/hewn3d/hewn/internal/file/input"
)

// Options adjusts [Open] and [Read]. The zero value reads the operating system's files.
type Options struct {
	// FS, if not nil, is the only source of files: no include, import or texture reaches outside it,
	// by way of symbolic links or otherwise.
	FS fs.FS
	// Root, if not empty and FS is nil, confines files to a directory in the same way.
	Root string
	// Stdin, if not nil, is read for the name "-". Its format is told from its content.
	Stdin io.Reader
	// Limits bounds what the input may ask for.
	Limits Limits

	// Defines are assignments such as "width=20", which override an OpenSCAD model's own.
	Defines []string
	// ParameterFile names a JSON file of OpenSCAD's customizer, and ParameterSet the set in it to use.
	// A set without a file is looked for in the .json file of the model's own name.
	ParameterFile, ParameterSet string
	// Libraries are the directories in which OpenSCAD's include and use look after the model's own.
	// Unless FS is set, those in OPENSCADPATH and OpenSCAD's usual ones follow.
	Libraries []string
	// Smooth makes an OpenSCAD model's round primitives true curves, except where $fn is from 1 to 8.
	Smooth bool
	// Preview is the value of an OpenSCAD model's $preview.
	Preview bool
	// EchoOnly runs an OpenSCAD model without making its shapes, so that the scene is empty.
	EchoOnly bool
	// Echo, if not nil, receives each line that an OpenSCAD model echoes.
	Echo func(line string)

	// Warn, if not nil, receives what is wrong with the input but does not stop the reading.
	Warn func(warning error)
	// Depend, if not nil, is called before Open returns, even with an error, with the path of each file
	// that was read or looked for. A change to any of them may change the scene.
	Depend func(path string)
}

func (o Options) input(ctx context.Context) input.Options {
	return input.Options{FS: o.FS, Root: o.Root, Stdin: o.Stdin, Limits: o.Limits, Warn: o.Warn, Snapshot: input.SnapshotOf(ctx)}
}

// Limits bounds what an input may ask for. Its fields are Bytes, Compression, Files, Nesting, Nodes,
// Triangles, Voxels, Pixels, Recursion, Elements and Steps; docs/formats.md describes them. A zero
// field takes its default, which is well above real use: Limits{}.WithDefaults() shows them all.
type Limits = input.Limits

// Error is a fault or a warning at a place in a file. Its fields are File, Line and Column (0 where
// unknown) and Err, the cause. It prints as "file:line:column: cause", free of control codes.
type Error = input.Error

// Causes to look for with [errors.Is]. A missing file matches [fs.ErrNotExist].
var (
	// ErrLimit means that the input asks for more than [Options.Limits] allow.
	ErrLimit = input.ErrLimit
	// ErrOutside means that the input refers to a file outside [Options.FS] or [Options.Root].
	ErrOutside = input.ErrOutside
)
