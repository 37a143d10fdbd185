// Package svg reads the shapes of an SVG drawing as one planar region, and writes regions as SVG.
//
// Coordinates are millimetres with Y up, from the lower left corner of the page. Colours play no
// part. Text, images, clipping, masks, markers and dashes are left out.
package svg

import (
	"cmp"
	"context"
	"io"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
)

// Options adjusts [Read]. The zero value follows the SVG standard.
type Options struct {
	// DPI is the number of units to the inch on a page whose size has no unit. The default is 96, or
	// 72 with OpenSCAD set.
	DPI float64
	// Center moves the middle of the shapes' bounds to the origin.
	Center bool
	// Segments, if not nil, gives the least number of facets for a whole circle of a radius in
	// millimetres. Circles have at least 40, and Bézier curves half as many as circles.
	Segments func(radius float64) int
	// PercentOfViewBox makes a page's size in percent that share of its view box at DPI, as in OpenSCAD 2025.
	PercentOfViewBox bool
	// CurveSegments, if above 0, is the least number of facets in a Bézier curve, whatever Segments gives.
	CurveSegments int
	// ID, if not empty, keeps only the element with that id, and Layer only what is in the Inkscape layers
	// with that label. They are read even if they are hidden, and it is an error if there is none.
	ID, Layer string
	// OpenSCAD reads as OpenSCAD 2021.01 does: whatever the paint, closed outlines are filled by the
	// even-odd rule and open ones are stroked; style sheets are ignored, and the page is placed in its way.
	OpenSCAD bool
}

// Read returns the union of all that the drawing paints.
//
// For limits, warnings and a name, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(ctx context.Context, r io.Reader, options Options) (planar.Region, error) {
	ctx, release := input.JoinContext(ctx, r)
	defer release()
	file, err := input.Load(r, input.NameOf(r, "SVG"), input.Options{Context: ctx})
	if err != nil {
		return planar.Region{}, err
	}
	if !(options.DPI >= 0 && options.DPI <= math.MaxFloat64) {
		return planar.Region{}, file.Errorf(0, 0, "the resolution is %g dpi; it must be finite and positive", options.DPI)
	}
	if options.OpenSCAD {
		options.DPI = cmp.Or(options.DPI, 72)
	}
	options.DPI = cmp.Or(options.DPI, 96)
	doc, err := parse(file, !options.OpenSCAD)
	if err != nil {
		return planar.Region{}, err
	}
	p := painter{ctx: ctx, document: doc, options: options}
	if err := p.choose(); err != nil {
		return planar.Region{}, err
	}
	p.paintPage()
	if p.err != nil {
		return planar.Region{}, p.err
	}
	region, err := planar.Union(ctx, p.regions...)
	if options.Center && !region.IsEmpty() {
		region = region.Transform(geom.Translate(region.Bounds().Center().WithZ(0).Neg()))
	}
	return region, file.Wrap(err)
}
