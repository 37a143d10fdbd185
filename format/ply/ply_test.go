package ply

import (
	"encoding/binary"
	"io"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

func read(r io.Reader) (*geom.Mesh, error) { return Read(r, nil) }

func with(options Options) meshtest.Writer {
	return func(w io.Writer, mesh *geom.Mesh) error { return Write(w, mesh, options) }
}

const (
	textStart  = "ply\nformat ascii 1.0\ncomment Größe end_header\n"
	textPoints = "element vertex 12\nproperty float x\nproperty float y\nproperty float z\n"
	textFaces  = "element face 8\nproperty list uchar int vertex_indices\n"
)

var text = textStart + textPoints + textFaces + "end_header\n" + meshtest.PointLines("%g %g %g\n") + meshtest.PolygonLines("\n")

// packed returns the prism with properties and elements to skip. Its body starts with a line feed.
func packed(order binary.ByteOrder, name, lineEnd string) string {
	data := []byte(strings.ReplaceAll("ply\nformat binary_"+name+"_endian 1.0\nelement camera 1\nproperty uchar view\n"+
		"element vertex 12\nproperty short z\nproperty list ushort float weights\nproperty double x\nproperty float y\n"+
		"element face 8\nproperty list int8 uint16 vertex_index\nproperty int64 flags\nend_header\n", "\n", lineEnd) + "\n")
	add := func(values ...any) {
		for _, value := range values {
			data, _ = binary.Append(data, order, value)
		}
	}
	for _, p := range meshtest.Points {
		add(int16(p.Z-1), uint16(2), [2]float32{}, p.X, float32(p.Y))
	}
	for _, polygon := range meshtest.Polygons {
		add(int8(len(polygon)))
		for _, index := range polygon {
			add(uint16(index))
		}
		add(int64(-1))
	}
	return string(data)
}

const strip = textStart + "element vertex 4\nproperty int x\nproperty int y\nproperty int z\nelement tristrips 1\n" +
	"property list int int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n9 0 1 2 3 3 -1 0 1 2\n"

func TestReadsQuirks(t *testing.T) {
	meshtest.ReadsPrism(t, read, meshtest.Retyped(text))
	meshtest.ReadsPrism(t, read, map[string]string{
		"big-endian":    packed(binary.BigEndian, "big", "\n"),
		"CRLF header":   packed(binary.LittleEndian, "little", "\r\n"),
		"CR header":     packed(binary.LittleEndian, "little", "\r"),
		"bare comment":  strings.Replace(text, "comment", "Created by", 1),
		"empty element": strings.Replace(text, "end_header\n2", "element marker 99999999999999\nend_header\n2", 1),
		"faces first":   textStart + textFaces + textPoints + "property float q\nend_header\n" + meshtest.PolygonLines("\n") + meshtest.PointLines("%g %g %g nan\n"),
	})
	mesh, err := read(strings.NewReader(strip))
	if err != nil || len(mesh.Triangles) != 3 {
		t.Fatal(mesh, err)
	}
	for i := range mesh.Triangles {
		if n := meshio.FaceNormal(mesh.Triangle(i)); n != geom.V(0, 0, 1) {
			t.Errorf("triangle %d of the strip faces %v", i, n)
		}
	}
}

const dressed = textStart + "comment TextureFile my map.png\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n" +
	"property float nx\nproperty float ny\nproperty float nz\nproperty float red\nproperty float green\nproperty float blue\n" +
	"element face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord\nend_header\n" +
	"0 0 0 0 0 3 1 0.2 0\n1 0 0 0 0 3 1 0.2 0\n0 1 0 0 0 3 1 0.2 0\n3 0 1 2 6 0 0 0.5 0.25 0 1\n"

func TestAttributes(t *testing.T) {
	mesh, err := read(strings.NewReader(dressed))
	if err != nil {
		t.Fatal(err)
	}
	if c := meshio.ColorOf(mesh.Material(0)); c != (meshio.RGBA{255, 51, 0, 255}) || mesh.Normals[0][1] != geom.V(0, 0, 1) || mesh.UVs[0][1] != geom.V2(0.5, 0.25) {
		t.Errorf("colour %v, normal %v, UV %v", c, mesh.Normals[0][1], mesh.UVs[0][1])
	}
	mesh, err = Read(strings.NewReader(dressed), meshtest.Files(map[string]string{"my map.png": meshtest.PNG()}))
	if err != nil || mesh.Material(0).Texture == nil {
		t.Errorf("the texture is missing: %v", err)
	}
}

func TestRefuses(t *testing.T) {
	binaryFile := packed(binary.LittleEndian, "little", "\n")
	meshtest.Refuses(t, read, map[string]string{
		"promises 2000000000":                          strings.Replace(binaryFile, "vertex 12", "vertex 2000000000", 1),
		"face 8 of 8: the file ends":                   binaryFile[:len(binaryFile)-3],
		"PLY:24: face 2 of 8: the face uses vertex 12": strings.Replace(text, "6 6 7 8 9", "6 6 7 8 12", 1),
		"lack one of":                                  strings.Replace(text, "float z", "float w", 1),
		"lack the list":                                strings.Replace(text, "vertex_indices", "corners", 1),
		"expected a type such as float":                strings.Replace(text, "float z", "real z", 1),
		`expected "end_header"`:                        textStart + textPoints,
		"does not fit":                                 strings.Replace(text, "6 6 7 8 9", "999999999 6 7 8 9", 1),
		"saved again as text":                          meshtest.Resaved(strings.Replace(text, "ascii", "binary_big_endian", 1))["UTF-16LE"],
		"no faces":                                     textStart + textPoints + "end_header\n" + meshtest.PointLines("%g %g %g\n"),
	})
}

func TestWrite(t *testing.T) {
	for _, write := range []meshtest.Writer{with(Options{}), with(Options{Text: true})} {
		meshtest.Writes(t, read, write, true)
		meshtest.AllocatesLittle(t, read, write)
		meshtest.SameColors(t, meshtest.RoundTrip(t, read, write, meshtest.Painted()), meshtest.Painted())
	}
}

func FuzzRead(f *testing.F) {
	meshtest.Fuzz(f, read, text, strip, dressed, packed(binary.BigEndian, "big", "\n"))
}

func BenchmarkReadBinary(b *testing.B) { meshtest.Benchmark(b, read, with(Options{})) }
func BenchmarkReadText(b *testing.B)   { meshtest.Benchmark(b, read, with(Options{Text: true})) }
