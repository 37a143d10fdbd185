package scenefile

import (
	"cmp"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/texture"
)

var terrainKind = primitive("terrain", "The solid under a height image.", (*decoder).terrain,
	required("image", aText, "A picture of 8 or 16 bits, in which black is lowest."),
	optional("size", tupleOf(3, aLength), "The extent along X and Y, and the height of white."),
	optional("base", aLength, "How far the solid reaches below black; a tenth of the height by default."),
	optional("tolerance", aLength, "How far the surface may pass above or below any pixel."))

func (d *decoder) terrain(n *node) csg.Solid {
	file := d.file
	options := csg.TerrainOptions{
		Size: d.vector(n.get("size"), geom.Vec3{}), Base: d.length(n.get("base"), 0), Tolerance: d.length(n.get("tolerance"), 0),
		Coarsened: func(tolerance float64) {
			file.Warn(n.errorf(file, `the terrain is meshed to within %.3g, to spare memory; give it a "tolerance" for more detail`, tolerance*1.005))
		},
	}
	for _, name := range []string{"base", "tolerance"} {
		if given := n.get(name); given != nil && given.number == 0 {
			d.fail(given, "a terrain's %q must be above 0", name)
		}
	}
	heights := d.texture(n.get("image"))
	if d.err != nil || !d.spend(n, heights.Bounds().Dx()*heights.Bounds().Dy()>>6) {
		return csg.Solid{}
	}
	if measured, ok := heights.(*texture.Elevation); ok {
		options.Size = cmp.Or(options.Size, measured.Size)
	}
	terrain := csg.Terrain(heights, options)
	if err := terrain.Err(); err != nil {
		d.fail(n, "%w", err)
	}
	return terrain
}
