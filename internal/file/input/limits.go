package input

import (
	"cmp"
	"errors"
	"fmt"
)

// Limits bounds what an input may ask for. A zero field takes its default, which is well above real use.
type Limits struct {
	// Bytes is the size of an input and all it refers to, unpacked. The default is 2 GiB.
	Bytes int64
	// Compression is the ratio of unpacked to packed size, for data above 64 MiB. The default is 200.
	Compression int
	// Files is the number of references to other files that are followed. The default is 100,000.
	Files int
	// Nesting is the depth of brackets, elements, nodes and files within files. The default is 1,000.
	Nesting int
	// Nodes is the number of solids, with every alias, use and instance counted. The default is 10 million.
	Nodes int
	// Triangles is the number of triangles, and of vertices, in a mesh. The default is 50 million.
	Triangles int
	// Voxels is the number of cells in a voxel file's grid. The default is 2^36, or 4096 cubed.
	Voxels int64
	// Pixels is the size of an image that is read. The default is 2^27, twice 8192 squared.
	Pixels int
	// Recursion is the depth of calls in a program. The default is 100,000.
	Recursion int
	// Elements is the length of a list or string in a program. The default is 10 million.
	Elements int
	// Steps is the number of calls and loop passes in a program. The default is 2 billion.
	Steps int64
}

// WithDefaults returns l with each zero field set to its default.
func (l Limits) WithDefaults() Limits {
	return Limits{
		Bytes:       cmp.Or(l.Bytes, 2<<30),
		Compression: cmp.Or(l.Compression, 200),
		Files:       cmp.Or(l.Files, 100_000),
		Nesting:     cmp.Or(l.Nesting, 1000),
		Nodes:       cmp.Or(l.Nodes, 10_000_000),
		Triangles:   cmp.Or(l.Triangles, 50_000_000),
		Voxels:      cmp.Or(l.Voxels, 1<<36),
		Pixels:      cmp.Or(l.Pixels, 1<<27),
		Recursion:   cmp.Or(l.Recursion, 100_000),
		Elements:    cmp.Or(l.Elements, 10_000_000),
		Steps:       cmp.Or(l.Steps, 2_000_000_000),
	}
}

// ErrLimit is matched by every error that comes of a limit.
var ErrLimit = errors.New("over the limit")

// Exceeded returns the error for a quantity, such as "the number of triangles", that passes a limit.
// name is the field of [Limits] in lower case, and value is that field's value.
func Exceeded[N int | int64](quantity, name string, value N) error {
	return fmt.Errorf("%s is %w of %d; if that is meant, raise the limit %q", quantity, ErrLimit, value, name)
}
