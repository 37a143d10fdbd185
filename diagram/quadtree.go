package diagram

import (
	"bufio"
	"fmt"
	"io"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/quadtree"
)

// The side of the root and the margin around it, in pixels.
const drawnSide, drawnMargin = 1024, 16

// Quadtree writes an SVG picture of the leaves of a tree, coloured by what they hold, under the region r.
func Quadtree(w io.Writer, tree *quadtree.PM, r planar.Region) error {
	out, root := bufio.NewWriter(w), tree.Bounds()
	scale := 0.0
	if root.Size().X > 0 {
		scale = drawnSide / root.Size().X
	}
	place := func(p geom.Vec2) geom.Vec2 {
		return geom.V2(drawnMargin+(p.X-root.Min.X)*scale, drawnMargin+(root.Max.Y-p.Y)*scale)
	}
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d">
<rect width="%[1]d" height="%[2]d" fill="white"/>
`, drawnSide+2*drawnMargin, drawnSide+2*drawnMargin+32)
	for kind, key := range leafKinds {
		fmt.Fprintf(out, `<g fill="%s" stroke="#8493a5" stroke-width="0.5">`+"\n", key.color)
		for leaf := range tree.Leaves() {
			if kindOf(leaf) == kind {
				corner := place(geom.V2(leaf.Rect.Min.X, leaf.Rect.Max.Y))
				fmt.Fprintf(out, `<rect x="%.7g" y="%.7g" width="%.7[3]g" height="%.7[3]g"/>`+"\n", corner.X, corner.Y, leaf.Rect.Size().X*scale)
			}
		}
		x, y := drawnMargin+170*kind, drawnSide+2*drawnMargin
		fmt.Fprintf(out, `<rect x="%d" y="%d" width="16" height="16"/></g>
<text x="%d" y="%d" font-family="sans-serif" font-size="15" fill="#1d2b3a">%s</text>
`, x, y, x+24, y+13, key.name)
	}
	loops := r.Loops()
	fmt.Fprint(out, `<path fill="#1d2b3a" fill-opacity="0.08" stroke="#1d2b3a" stroke-width="1.2" stroke-linejoin="round" d="`)
	for _, loop := range loops {
		fmt.Fprint(out, "\nM")
		for _, p := range loop {
			fmt.Fprintf(out, " %.7g,%.7g", place(p).X, place(p).Y)
		}
		fmt.Fprint(out, " Z")
	}
	fmt.Fprint(out, "\"/>\n<g fill=\"#1d2b3a\">\n")
	for _, loop := range loops {
		for _, p := range loop {
			fmt.Fprintf(out, `<circle cx="%.7g" cy="%.7g" r="1.8"/>`+"\n", place(p).X, place(p).Y)
		}
	}
	fmt.Fprint(out, "</g>\n</svg>\n")
	return out.Flush()
}

var leafKinds = [...]struct{ name, color string }{
	{"empty", "#ffffff"}, {"one edge", "#d9eafb"}, {"several edges", "#a5cdf3"}, {"vertex", "#fff1d2"}, {"crowded", "#f08a7a"},
}

// kindOf returns an index of leafKinds.
func kindOf(leaf quadtree.PMLeaf) int {
	switch {
	case leaf.Crowded:
		return 4
	case leaf.HasVertex:
		return 3
	}
	return min(leaf.Segments, 2)
}
