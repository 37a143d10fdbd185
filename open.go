package hewn

import (
	"context"
	"io"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/formats"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
)

// Open reads a scene file, an OpenSCAD model, a mesh or any other of the [Formats] as a scene. The
// format is told by the name's ending, and corrected by the content. The file may be packed with gzip.
func Open(ctx context.Context, name string, options Options) (*scene.Scene, error) {
	file, err := input.Open(name, options.input(ctx))
	if err != nil {
		if options.Depend != nil {
			options.Depend(name)
		}
		return nil, err
	}
	return formats.Open(ctx, file, options.formats(ctx))
}

// Read is [Open] for content that comes from r. The name serves for messages, as a hint at the format,
// and to find the files that the content refers to.
func Read(ctx context.Context, r io.Reader, name string, options Options) (*scene.Scene, error) {
	file, err := input.Read(name, r, options.input(ctx))
	if err != nil {
		return nil, err
	}
	return formats.Open(ctx, file, options.formats(ctx))
}

// StoredMesh returns the triangles of a scene that [Open] read from a mesh file, each part in its place,
// neither united nor repaired. It reports false for any other scene, for one whose solids have been
// changed since, and for one whose instances add up to more than the limit on triangles.
// Only the solids count, so a copy of a scene gives the same answer.
func StoredMesh(s *scene.Scene) (*geom.Mesh, bool) { return formats.StoredMesh(s) }

// Format describes a kind of file.
type Format struct {
	// Name is what people call it, such as "STL".
	Name string
	// Endings are those of its files' names, in lower case and with the dot.
	Endings []string
	// Reads and Writes tell whether [Open] and [Save] handle it.
	Reads, Writes bool
}

// Formats returns the kinds of file that Hewn knows, by name.
func Formats() []Format {
	all := make([]Format, len(formats.All))
	for i, f := range formats.All {
		all[i] = Format{Name: f.Name, Endings: slices.Clone(f.Endings), Reads: true, Writes: f.Writes()}
	}
	return all
}
