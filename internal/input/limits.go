package input

import (
	"cmp"
	"errors"
	"fmt"
)

// Limits bounds what an input may ask for. hewn.Limits describes the fields.
type Limits struct {
	Bytes                                         int64
	Compression, Files, Nesting, Nodes, Triangles int
	Voxels                                        int64
	Pixels, Recursion, Elements                   int
	Steps                                         int64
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
