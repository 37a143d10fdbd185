package meshtest

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io/fs"
	"math"
	"strings"
	"testing/fstest"
	"unicode/utf16"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"golang.org/x/text/encoding/charmap"
)

// Points and Polygons are an L-shaped prism of volume 3 and area 14. Its caps are concave, and have too
// much area if they are fanned from their first corner.
var (
	Points = []geom.Vec3{
		geom.V(2.5, 1, 0), geom.V(1.5, 1, 0), geom.V(1.5, 2, 0), geom.V(0.5, 2, 0), geom.V(0.5, 0, 0), geom.V(2.5, 0, 0),
		geom.V(2.5, 1, 1), geom.V(1.5, 1, 1), geom.V(1.5, 2, 1), geom.V(0.5, 2, 1), geom.V(0.5, 0, 1), geom.V(2.5, 0, 1),
	}
	Polygons = [][]int{
		{0, 5, 4, 3, 2, 1}, {6, 7, 8, 9, 10, 11},
		{0, 1, 7, 6}, {1, 2, 8, 7}, {2, 3, 9, 8}, {3, 4, 10, 9}, {4, 5, 11, 10}, {5, 0, 6, 11},
	}
)

// Prism returns the prism as triangles.
func Prism() *geom.Mesh {
	mesh := &geom.Mesh{Vertices: Points}
	for _, t := range [][3]uint32{{1, 2, 3}, {1, 3, 4}, {1, 4, 5}, {1, 5, 0}} {
		mesh.Triangles = append(mesh.Triangles, [3]uint32{t[2], t[1], t[0]}, [3]uint32{t[0] + 6, t[1] + 6, t[2] + 6})
	}
	for _, q := range Polygons[2:] {
		a, b, c, d := uint32(q[0]), uint32(q[1]), uint32(q[2]), uint32(q[3])
		mesh.Triangles = append(mesh.Triangles, [3]uint32{a, b, c}, [3]uint32{a, c, d})
	}
	return mesh
}

// PointLines returns the prism's points, each through a format with three verbs.
func PointLines(format string) string {
	var text strings.Builder
	for _, p := range Points {
		fmt.Fprintf(&text, format, p.X, p.Y, p.Z)
	}
	return text.String()
}

// PolygonLines returns the prism's polygons, each as its count and indices followed by suffix.
func PolygonLines(suffix string) string {
	var text strings.Builder
	for _, polygon := range Polygons {
		fmt.Fprintf(&text, "%d %s%s", len(polygon), strings.Trim(fmt.Sprint(polygon), "[]"), suffix)
	}
	return text.String()
}

// Resaved returns a text as other editors and systems would store it.
func Resaved(text string) map[string]string {
	wide := func(order binary.AppendByteOrder, text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	legacy, _ := charmap.Windows1252.NewEncoder().String(windows) // samples keep to its letters
	return map[string]string{
		"clean": text, "CRLF": windows, "CR": strings.ReplaceAll(text, "\n", "\r"), "marked UTF-8": "\ufeff" + windows,
		"UTF-16LE": wide(binary.LittleEndian, "\ufeff"+windows), "UTF-16BE": wide(binary.BigEndian, "\ufeff"+text),
		"unmarked UTF-16": wide(binary.LittleEndian, text), "Windows-1252": legacy, "Ctrl-Z": windows + "\x1a",
		"no last line end": strings.TrimRight(text, "\n"), "trailing spaces": strings.ReplaceAll(text, "\n", "  \n"),
	}
}

// Retyped is [Resaved] for a format that also ignores letter case, tabs, blank lines and decimal commas.
func Retyped(text string) map[string]string {
	all := Resaved(text)
	all["upper case"], all["lower case"] = strings.ToUpper(text), strings.ToLower(text)
	all["tabs"], all["blank lines"] = strings.ReplaceAll(text, " ", " \t"), strings.ReplaceAll(text, "\n", "\n\n")
	all["decimal commas"] = strings.ReplaceAll(text, ".", ",")
	return all
}

// Painted returns the prism in red, half-transparent blue and no material by turns.
func Painted() *geom.Mesh {
	red, blue := material.New(material.FromSRGB(1, 0, 0)), material.New(material.FromSRGB(0, 0.2, 1))
	red.Name, blue.Transparency = "<\"red\"> &\nv 1 2 3 \x1b[2J", 0.6
	mesh := Prism()
	for i := range mesh.Triangles {
		mesh.Materials = append(mesh.Materials, []*material.Material{red, blue, nil}[i%3])
	}
	return mesh
}

// Torus returns a closed mesh of about so many triangles.
func Torus(triangles int) *geom.Mesh {
	n := int(math.Sqrt(float64(triangles) / 2))
	mesh := &geom.Mesh{}
	at := func(i, j int) uint32 { return uint32(i%n*n + j%n) }
	for i := range n {
		for j := range n {
			u, v := 2*math.Pi*float64(i)/float64(n), 2*math.Pi*float64(j)/float64(n)
			mesh.Vertices = append(mesh.Vertices, geom.V((3+math.Cos(v))*math.Cos(u), (3+math.Cos(v))*math.Sin(u), math.Sin(v)))
			mesh.Triangles = append(mesh.Triangles, [3]uint32{at(i, j), at(i+1, j), at(i+1, j+1)}, [3]uint32{at(i, j), at(i+1, j+1), at(i, j+1)})
		}
	}
	return mesh
}

// Files returns a file system of the given contents by name.
func Files(contents map[string]string) fs.FS {
	files := fstest.MapFS{}
	for name, content := range contents {
		files[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return files
}

// Picture returns an image that is red on the left and green on the right.
func Picture() *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, 2, 1))
	picture.Set(0, 0, color.NRGBA{255, 0, 0, 255})
	picture.Set(1, 0, color.NRGBA{0, 255, 0, 255})
	return picture
}

// PNG returns [Picture] as a file.
func PNG() string {
	var encoded strings.Builder
	_ = png.Encode(&encoded, Picture()) // a Builder cannot fail
	return encoded.String()
}
