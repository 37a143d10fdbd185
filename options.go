package hewn

import (
	"context"
	"io"
	"io/fs"

	"github.com/hewn3d/hewn/internal/file/formats"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/scad"
	"github.com/hewn3d/hewn/scene"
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
	// Unit, if not zero, is what the numbers that are read mean, whatever the file states. It rescales nothing.
	Unit scene.Unit

	// Defines are assignments such as "width=20", which override an OpenSCAD model's own.
	Defines []string
	// ParameterFile names a JSON file of OpenSCAD's customizer, and ParameterSet the set in it to use.
	// A set without a file is looked for in the .json file of the model's own name.
	ParameterFile, ParameterSet string
	// Libraries are the directories in which OpenSCAD's include and use look after the model's own.
	// Unless FS is set, those in OPENSCADPATH and OpenSCAD's usual ones follow.
	Libraries []string
	// Language is the version that OpenSCAD models run as. The zero value chooses for each model.
	Language scad.Language
	// LazyUnion makes each top-level shape of a 3D OpenSCAD model an object of its own.
	LazyUnion bool
	// Smooth makes an OpenSCAD model's round primitives true curves, except where $fn is from 1 to 8.
	Smooth bool
	// Preview is the value of an OpenSCAD model's $preview.
	Preview bool
	// PreviewIfEmpty makes $preview true, with a note, for a model that makes nothing otherwise.
	PreviewIfEmpty bool
	// EchoOnly runs an OpenSCAD model without making its shapes, so that the scene is empty.
	EchoOnly bool
	// Echo, if not nil, receives each line that an OpenSCAD model echoes.
	Echo func(line string)

	// Warn, if not nil, receives what is wrong with the input but does not stop the reading, and
	// notes on how a model was run, which match [scad.ErrNote].
	Warn func(warning error)
	// Depend, if not nil, is called before Open returns, even with an error, with the path of each file
	// that was read or looked for. A change to any of them may change the scene.
	Depend func(path string)
}

func (o Options) input(ctx context.Context) input.Options {
	return input.Options{Context: ctx, FS: o.FS, Root: o.Root, Stdin: o.Stdin, Limits: o.Limits, Warn: o.Warn, Snapshot: input.SnapshotOf(ctx)}
}

func (o Options) formats(ctx context.Context) formats.Options {
	if o.Depend == nil {
		o.Depend = func(string) {}
	}
	return formats.Options{Input: o.input(ctx), ParameterFile: o.ParameterFile, Unit: o.Unit, Depend: o.Depend, SCAD: scad.Options{
		Libraries: o.Libraries, ParameterSet: o.ParameterSet, Defines: o.Defines,
		Language: o.Language, LazyUnion: o.LazyUnion, PreviewIfEmpty: o.PreviewIfEmpty,
		Smooth: o.Smooth, Preview: o.Preview, EchoOnly: o.EchoOnly, Echo: o.Echo,
	}}
}

// WithThreads returns a context under which each call into any of Hewn's packages works on at most n
// goroutines. If n is below 1, that is GOMAXPROCS, as without it. Results do not depend on the number.
func WithThreads(ctx context.Context, n int) context.Context { return parallel.WithWorkers(ctx, n) }

// Limits bounds what an input may ask for. A zero field takes its default, which is well above real use.
// The method WithDefaults returns a copy with those filled in.
//
//	struct {
//		// Bytes is the size of an input and all it refers to, unpacked. The default is 2 GiB.
//		Bytes int64
//		// Compression is the ratio of unpacked to packed size, for data above 64 MiB. The default is 200.
//		Compression int
//		// Files is the number of references to other files that are followed. The default is 100,000.
//		Files int
//		// Nesting is the depth of brackets, elements, nodes and files within files. The default is 1,000.
//		Nesting int
//		// Nodes is the number of solids, with every alias, use and instance counted. The default is 10 million.
//		Nodes int
//		// Triangles is the number of triangles, and of vertices, in a mesh. The default is 50 million.
//		Triangles int
//		// Voxels is the number of cells in a voxel file's grid. The default is 2^36, or 4096 cubed.
//		Voxels int64
//		// Pixels is the size of an image that is read. The default is 2^27, twice 8192 squared.
//		Pixels int
//		// Recursion is the depth of calls in a program. The default is 100,000.
//		Recursion int
//		// Elements is the length of a list or string in a program. The default is 10 million. All the values
//		// that a program holds at once may take 96 bytes for each of these, or 384 MiB if that is more.
//		Elements int
//		// Steps is the number of calls and loop passes in a program. The default is 2 billion.
//		Steps int64
//	}
type Limits = input.Limits

// Error is a fault or a warning at a place in a file. All of Hewn's packages use this one type, as a
// pointer. It prints as "file:line:column: cause", free of control codes, and unwraps to its cause.
//
//	struct {
//		// File is the file's name.
//		File string
//		// Line and Column count from 1, and are 0 where they are unknown.
//		Line, Column int
//		// Err is the cause.
//		Err error
//	}
type Error = input.Error

// Causes to look for with [errors.Is]. A missing file matches [fs.ErrNotExist].
var (
	// ErrLimit means that the input asks for more than [Options.Limits] allow.
	ErrLimit = input.ErrLimit
	// ErrOutside means that the input refers to a file outside [Options.FS] or [Options.Root].
	ErrOutside = input.ErrOutside
)
