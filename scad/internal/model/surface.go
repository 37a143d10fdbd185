package model

import (
	"bytes"
	"image/color"
	"strconv"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/texture"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/tree"
)

// heightMap is rows of heights, the one nearest the X axis first. Short rows go on with zeros.
type heightMap struct {
	rows    [][]float64
	columns int
}

func (b *Builder) surface(n *tree.Node) csg.Solid {
	file := b.asset(n, n.Arg("file"))
	if file == nil {
		return csg.Solid{}
	}
	var heights heightMap
	var err error
	if bytes.HasPrefix(file.Data, []byte("\x89PNG")) || bytes.HasPrefix(file.Data, []byte("\xff\xd8\xff")) {
		heights, err = b.pictureHeights(n, file)
	} else if heights, err = tableHeights(file); err == nil {
		b.spend(n, 4*float64(len(heights.rows))*float64(heights.columns))
	}
	if b.failed(n, err) || len(heights.rows) < 2 || heights.columns < 2 {
		return csg.Solid{}
	}
	solid := csg.Mesh(heights.mesh())
	if isOn(n.Arg("center")) {
		solid = solid.Transform(geom.Translate(geom.V(float64(heights.columns-1), float64(len(heights.rows)-1), 0).Scale(-0.5)))
	}
	return solid
}

// pictureHeights takes brightness to heights from 0 to 100. Inverted, they run downwards from 100/255.
func (b *Builder) pictureHeights(n *tree.Node, file *input.File) (heightMap, error) {
	picture, err := texture.Decode(file)
	if err != nil {
		return heightMap{}, err
	}
	bounds, invert := picture.Bounds(), isOn(n.Arg("invert"))
	b.spend(n, 4*float64(bounds.Dx())*float64(bounds.Dy()))
	heights := heightMap{columns: bounds.Dx()}
	for y := bounds.Max.Y - 1; y >= bounds.Min.Y; y-- {
		row := make([]float64, bounds.Dx())
		for x := range row {
			c := color.NRGBAModel.Convert(picture.At(bounds.Min.X+x, y)).(color.NRGBA)
			level := 0.2126*float64(c.R) + 0.7152*float64(c.G) + 0.0722*float64(c.B)
			if invert {
				level = 1 - level
			}
			row[x] = level * 100 / 255
		}
		heights.rows = append(heights.rows, row)
	}
	return heights, nil
}

func tableHeights(file *input.File) (heights heightMap, err error) {
	number := 0
	for line := range bytes.Lines(file.Text()) {
		number++
		fields := bytes.Fields(line)
		if len(fields) == 0 || fields[0][0] == '#' || fields[0][0] == '%' {
			continue
		}
		row := make([]float64, len(fields))
		for i, field := range fields {
			row[i], err = strconv.ParseFloat(string(field), 64)
			if err != nil || !isFinite(row[i]) {
				return heights, file.Errorf(number, 0, "%s is no height", input.Quote(field))
			}
		}
		heights.rows, heights.columns = append(heights.rows, row), max(heights.columns, len(row))
	}
	return heights, nil
}

// mesh returns the block under the heights. Each cell is four triangles around its mean height, and
// the base lies at 0, or 1 below the lowest given height if that is lower.
func (h heightMap) mesh() *geom.Mesh {
	width, depth, base := h.columns, len(h.rows), 0.0
	mesh := &geom.Mesh{Vertices: make([]geom.Vec3, 0, 2*width*depth), Triangles: make([][3]uint32, 0, 4*width*depth)}
	add := func(p geom.Vec3) uint32 {
		mesh.Vertices = append(mesh.Vertices, p)
		return uint32(len(mesh.Vertices) - 1)
	}
	for y, row := range h.rows {
		for x := range width {
			z := 0.0
			if x < len(row) {
				z, base = row[x], min(base, row[x]-1)
			}
			add(geom.V(float64(x), float64(y), z))
		}
	}
	at := func(x, y int) uint32 { return uint32(y*width + x) }
	for y := range depth - 1 {
		for x := range width - 1 {
			cell := [4]uint32{at(x, y), at(x+1, y), at(x+1, y+1), at(x, y+1)}
			v := mesh.Vertices
			middle := add(v[cell[0]].Add(v[cell[2]]).Add(v[cell[1]].Add(v[cell[3]])).Scale(0.25))
			for i := range cell {
				mesh.Triangles = append(mesh.Triangles, [3]uint32{cell[i], cell[(i+1)%4], middle})
			}
		}
	}
	var rim, feet []uint32
	x, y := 0, 0
	for _, side := range [][3]int{{1, 0, width - 1}, {0, 1, depth - 1}, {-1, 0, width - 1}, {0, -1, depth - 1}} {
		for range side[2] {
			rim, feet = append(rim, at(x, y)), append(feet, add(geom.V(float64(x), float64(y), base)))
			x, y = x+side[0], y+side[1]
		}
	}
	middle := add(geom.V(float64(width-1)/2, float64(depth-1)/2, base))
	for i := range rim {
		j := (i + 1) % len(rim)
		mesh.Triangles = append(mesh.Triangles, [3]uint32{feet[i], feet[j], rim[j]}, [3]uint32{feet[i], rim[j], rim[i]}, [3]uint32{feet[j], feet[i], middle})
	}
	return mesh
}
