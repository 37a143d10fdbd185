// Package svg reads the shapes of an SVG drawing as one planar region, and writes regions as SVG.
//
// Coordinates are millimetres with Y up, from the lower left corner of the page. Colours play no
// part. Text, images, clipping, masks, markers and dashes are left out.
package svg

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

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
	// OpenSCAD reads as OpenSCAD 2021.01 does: whatever the paint, closed outlines are filled by the
	// even-odd rule and open ones are stroked; style sheets are ignored, and the page is placed in its way.
	OpenSCAD bool
}

// Read returns the union of all that the drawing paints.
func Read(ctx context.Context, r io.Reader, options Options) (planar.Region, error) {
	file, err := input.From(r, "SVG", nil)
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
	if p.paintPage(); p.err != nil {
		return planar.Region{}, p.err
	}
	region, err := planar.Union(ctx, p.regions...)
	if options.Center && !region.IsEmpty() {
		region = region.Transform(geom.Translate(region.Bounds().Center().WithZ(0).Neg()))
	}
	return region, file.Wrap(err)
}

// Write writes r as one path in millimetres, with Y negated, on a page that fits around it.
func Write(w io.Writer, r planar.Region) error {
	page := geom.Rect{Max: geom.V2(1, 1)}
	if !r.IsEmpty() {
		b := r.Bounds()
		page = geom.Rect{Min: geom.V2(math.Floor(b.Min.X), math.Floor(b.Min.Y)), Max: geom.V2(math.Ceil(b.Max.X), math.Ceil(b.Max.Y))}
	}
	if !page.Size().IsFinite() {
		return errors.New("the region has a corner that is not a finite point")
	}
	number := func(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) }
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="%[3]smm" height="%[4]smm" viewBox="%[1]s %[2]s %[3]s %[4]s">
<path fill="lightgray" fill-rule="evenodd" d="
`, number(page.Min.X), number(-page.Max.Y), number(page.Size().X), number(page.Size().Y))
	for _, loop := range r.Loops() {
		command := 'M'
		for _, p := range loop {
			fmt.Fprintf(out, "%c %s,%s\n", command, number(p.X), number(-p.Y))
			command = 'L'
		}
		fmt.Fprintln(out, "Z")
	}
	fmt.Fprint(out, "\"/>\n</svg>\n")
	return out.Flush()
}
