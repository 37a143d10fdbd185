package svg

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
)

// Write writes r as one path in millimetres, with Y negated, on a page that fits around it.
func Write(w io.Writer, r planar.Region) error {
	return write(w, r, r.Bounds(), `fill="lightgray"`)
}

// WriteOutline is [Write] for a laser cutter: the path is a red hairline, and the page fits around
// room as well, so that several drawings can have the same.
func WriteOutline(w io.Writer, r planar.Region, room geom.Rect) error {
	return write(w, r, room.Union(r.Bounds()), `fill="none" stroke="red" stroke-width="0.025"`)
}

func write(w io.Writer, r planar.Region, room geom.Rect, style string) error {
	page := geom.Rect{Max: geom.V2(1, 1)}
	if room != geom.RectOf() {
		page = geom.Rect{Min: geom.V2(math.Floor(room.Min.X), math.Floor(room.Min.Y)), Max: geom.V2(math.Ceil(room.Max.X), math.Ceil(room.Max.Y))}
	}
	if !page.Size().IsFinite() {
		return errors.New("the region has a corner that is not a finite point")
	}
	number := func(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) }
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="%[3]smm" height="%[4]smm" viewBox="%[1]s %[2]s %[3]s %[4]s">
<path %[5]s fill-rule="evenodd" d="
`, number(page.Min.X), number(-page.Max.Y), number(page.Size().X), number(page.Size().Y), style)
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
