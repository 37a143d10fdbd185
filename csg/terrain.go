package csg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/quadtree"
)

// TerrainOptions adjusts [Terrain]. The zero value is the default.
type TerrainOptions struct {
	// Size is the extent along X and Y, and the height of white. Zero puts the pixels 1 apart, and
	// white at a fifth of the longer side.
	Size geom.Vec3
	// Base is how far the solid reaches below black. Zero is a tenth of the height of white.
	Base float64
	// Tolerance is how far the surface may pass above or below any pixel. Zero takes the tolerance of
	// the evaluation, or without one, a 1,000th of the height of white (one grey level for eight bits).
	// That default is raised if it would take more than about a million triangles.
	Tolerance float64
	// Coarsened, if not nil, is told the tolerance whenever the default has been raised.
	Coarsened func(tolerance float64)
}

const (
	white = math.MaxUint16
	// terrainLeaves bounds a terrain of the default tolerance. A leaf makes four or five triangles.
	terrainLeaves = 250_000
	// terrainLeafBytes is about what a leaf comes to cost as a boundary or in a ray tracer.
	terrainLeafBytes = 2000
)

// Terrain returns the closed solid under a height image of 8 or 16 bits. Black lies at Z = 0, and the
// image's lower left pixel at the origin. A material's texture is draped over it from above.
// The image is kept, and meshed when needed through a [quadtree.Restricted].
func Terrain(heights image.Image, options TerrainOptions) Solid {
	if heights == nil || min(heights.Bounds().Dx(), heights.Bounds().Dy()) < 2 {
		return solid(graph.Fail("a height image needs at least 2 by 2 pixels"))
	}
	x, y := float64(heights.Bounds().Dx()-1), float64(heights.Bounds().Dy()-1)
	size := cmp.Or(options.Size, geom.V(x, y, max(x, y)/5))
	options.Size, options.Base = size, cmp.Or(options.Base, size.Z/10)
	switch {
	case !size.IsFinite() || min(size.X, size.Y, size.Z) <= 0:
		return solid(graph.Fail("a terrain's size is %v; it must be finite and positive", size))
	case !isLength(options.Base) || !isLength(options.Tolerance):
		return solid(graph.Fail("a terrain's base is %g and its tolerance %g; they must be finite and not negative", options.Base, options.Tolerance))
	}
	var highest float32
	eachHeight(heights, func(v float32) { highest = max(highest, v) })
	bounds := geom.Box{Min: geom.V(0, 0, -options.Base), Max: size.With(2, float64(highest)/white*size.Z)}
	return solid(graph.Derive(bounds, func(ctx context.Context, tolerance float64) (*graph.Node, error) {
		tree, err := options.divide(ctx, heights, cmp.Or(options.Tolerance, tolerance))
		if err != nil {
			return nil, err
		}
		mesh := tree.Block(-1)
		for i, v := range mesh.Vertices {
			mesh.Vertices[i] = geom.V(v.X/x, v.Y/y, v.Z/white).Mul(size)
			if v.Z < 0 {
				mesh.Vertices[i].Z = -options.Base
			}
		}
		mesh.UVs = make([][3]geom.Vec2, len(mesh.Triangles))
		for i, t := range mesh.Triangles {
			for k, v := range t {
				// From the middle of the first pixel to that of the last, so that no edge wraps around.
				p := mesh.Vertices[v]
				mesh.UVs[i][k] = geom.V2((p.X/size.X*x+0.5)/(x+1), (p.Y/size.Y*y+0.5)/(y+1))
			}
		}
		return graph.Of(Mesh(mesh)), nil
	}))
}

// divide returns the tree of an image, in pixels and 16-bit grey levels.
func (o TerrainOptions) divide(ctx context.Context, picture image.Image, tolerance float64) (*quadtree.Restricted, error) {
	heights := quadtree.Heights{Columns: picture.Bounds().Dx(), Rows: picture.Bounds().Dy()}
	heights.Values = make([]float32, 0, heights.Columns*heights.Rows)
	eightBits := true
	eachHeight(picture, func(v float32) {
		heights.Values, eightBits = append(heights.Values, v), eightBits && int(v)%257 == 0
	})
	if tolerance > 0 {
		most := int(min(memory.Limit()/terrainLeafBytes, math.MaxInt32/8))
		tree, err := quadtree.NewRestricted(ctx, heights, quadtree.RestrictedOptions{Tolerance: tolerance / o.Size.Z * white, MaxLeaves: most})
		if errors.Is(err, quadtree.ErrRestrictedLeaves) {
			err = fmt.Errorf("a terrain with a tolerance of %g is %w; raise the tolerance", tolerance, memory.ErrTooLarge)
		}
		return tree, err
	}
	levels := white / 1000.0
	if eightBits {
		levels = 257
	}
	for first := levels; ; levels *= math.Sqrt2 {
		tree, err := quadtree.NewRestricted(ctx, heights, quadtree.RestrictedOptions{Tolerance: levels, MaxLeaves: terrainLeaves})
		if errors.Is(err, quadtree.ErrRestrictedLeaves) {
			continue
		}
		if err == nil && levels > first && o.Coarsened != nil {
			o.Coarsened(levels / white * o.Size.Z)
		}
		return tree, err
	}
}

// eachHeight visits the 16-bit grey level of each pixel, from the bottom row up.
func eachHeight(picture image.Image, visit func(float32)) {
	level := func(x, y int) uint16 { return color.Gray16Model.Convert(picture.At(x, y)).(color.Gray16).Y }
	if direct, ok := picture.(image.RGBA64Image); ok {
		level = func(x, y int) uint16 {
			c := direct.RGBA64At(x, y)
			return uint16((19595*uint32(c.R) + 38470*uint32(c.G) + 7471*uint32(c.B) + 1<<15) >> 16)
		}
	}
	box := picture.Bounds()
	for y := box.Max.Y - 1; y >= box.Min.Y; y-- {
		for x := box.Min.X; x < box.Max.X; x++ {
			visit(float32(level(x, y)))
		}
	}
}
