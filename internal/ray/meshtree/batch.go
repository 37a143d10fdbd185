package meshtree

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/kernel"
)

// Reach returns what [kernel.Batch.Add] needs to know of the tree.
func (t *Tree) Reach() *kernel.Reach { return &t.reach }

// TakesFloat32 reports whether rays in the mesh's own coordinates can be launched in its Frame.
func (t *Tree) TakesFloat32() bool {
	return geom.VecFrom(t.Frame.Center) == t.reach.Origin && t.Scale > 0x1p-40 && t.Scale < 0x1p60
}
