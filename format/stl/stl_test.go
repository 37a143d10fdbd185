package stl

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

func with(options Options) meshtest.Writer {
	return func(w io.Writer, mesh *geom.Mesh) error { return Write(w, mesh, options) }
}

func samples(t testing.TB) (text, packed string) {
	return string(meshtest.Bytes(t, with(Options{Text: true, Name: "pièce"}), meshtest.Prism())), string(meshtest.Bytes(t, with(Options{}), meshtest.Prism()))
}

func patched(data string, at int, patch string) string {
	return data[:at] + patch + data[at+len(patch):]
}

func TestReadsQuirks(t *testing.T) {
	text, packed := samples(t)
	meshtest.ReadsPrism(t, Read, meshtest.Retyped(text))
	meshtest.ReadsPrism(t, Read, map[string]string{
		"header says solid":  patched(packed, 0, "solid facet exported\n"),
		"trailing bytes":     patched(packed, 0, "solid part") + "\r\n",
		"much trailing":      packed + strings.Repeat("\x00", 500),
		"count left at zero": patched(packed, 80, "\x00"),
		"NaN normal":         patched(packed, 84, "\xff\xff\xff\xff"),
		"two solids":         strings.Replace(text, "endfacet\n", "endfacet\nendsolid a\nsolid b c\n", 1),
		"one line":           strings.ReplaceAll(text, "\n", " "),
		"no endsolid":        text[:strings.Index(text, "endsolid")],
		"text afterwards":    text + "exported by someone\n",
		"split keywords":     strings.NewReplacer("endloop", "end loop", "endfacet", "end facet", "endsolid", "end solid").Replace(text),
		"odd normals":        strings.NewReplacer("normal 0 0 1", "normal -1.#IND nan 1.#QNAN", "normal 0 0 -1", "").Replace(text),
		"uneven layout":      text[:len(text)/2] + strings.ReplaceAll(text[len(text)/2:], "      vertex", "vertex"),
		"exponents":          strings.ReplaceAll(text, "2.5", "+0.25E+001"),
	})
}

func TestRefuses(t *testing.T) {
	text, packed := samples(t)
	meshtest.Refuses(t, Read, map[string]string{
		"STL: the file is empty":                                "",
		"promises 20 triangles, but there are only 17":          packed[:len(packed)-130],
		"promises 4294967295 triangles":                         patched(packed, 80, "\xff\xff\xff\xff"),
		"triangle 2, at byte 134":                               patched(packed, 146, "\x00\x00\xc0\x7f"),
		"only 40 bytes":                                         packed[60:100],
		`STL:4:14: expected a finite number, but found "1.5.0"`: strings.Replace(text, "vertex 0.5", "vertex 1.5.0", 1),
		`"endsolid", but the file ends`:                         text[:strings.LastIndex(text, "facet normal")],
		"cut short":                                             text[:len(text)/2],
		`found "7"`:                                             text[:strings.LastIndex(text, "\n    endloop")] + " 7\n    endloop\n  endfacet\nendsolid",
		"has 2 vertices":                                        "solid\nfacet\nvertex 0 0 0\nvertex 1 0 0\nendfacet\n",
		`found "hello"`:                                         "hello world",
	})
	for _, content := range []string{text, packed} {
		file, _ := meshtest.Open(t, content, input.Limits{Triangles: 19}, nil)
		if _, err := Read(file); !errors.Is(err, input.ErrLimit) {
			t.Errorf("past the limit, got %v", err)
		}
	}
}

func TestWeldsAsGeomDoes(t *testing.T) {
	soup := &geom.Mesh{Vertices: []geom.Vec3{{}, geom.V(math.Copysign(0, -1), 0, 0), geom.V(1, 0, 0)}, Triangles: [][3]uint32{{0, 1, 2}}}
	random := rand.New(rand.NewPCG(3, 4))
	for i := range uint32(3000) { // with so few shared corners, the table has to grow
		for range 3 {
			soup.Vertices = append(soup.Vertices, geom.V(float64(random.IntN(30)), float64(random.IntN(30))/4, float64(random.IntN(30))))
		}
		soup.Triangles = append(soup.Triangles, [3]uint32{3*i + 3, 3*i + 4, 3*i + 5})
	}
	for _, text := range []bool{false, true} {
		if got := meshtest.RoundTrip(t, Read, with(Options{Text: text}), soup); !reflect.DeepEqual(got, soup.Weld()) {
			t.Errorf("text %t: %d vertices, want %d in the same order", text, len(got.Vertices), len(soup.Weld().Vertices))
		}
	}
}

func TestColors(t *testing.T) {
	back := meshtest.RoundTrip(t, Read, with(Options{Colors: true}), meshtest.Painted())
	if red, blue := meshio.ColorOf(back.Material(0)), meshio.ColorOf(back.Material(1)); red != (meshio.RGBA{255, 0, 0, 255}) || blue != (meshio.RGBA{0, 49, 255, 255}) || back.Material(2) != nil {
		t.Errorf("VisCAM colours are %v, %v and %v", red, blue, back.Material(2))
	}
	_, packed := samples(t)
	magics := []byte(patched(packed, 0, "COLOR=\x00\xff\x00\xff"))
	binary.LittleEndian.PutUint16(magics[132:], 31)
	back, err := Read(strings.NewReader(string(magics)))
	meshtest.IsPrism(t, back, err)
	if own, usual := meshio.ColorOf(back.Material(0)), meshio.ColorOf(back.Material(1)); own != (meshio.RGBA{255, 0, 0, 255}) || usual != (meshio.RGBA{0, 255, 0, 255}) {
		t.Errorf("Magics colours are %v and %v", own, usual)
	}
}

func TestWrite(t *testing.T) {
	for _, text := range []bool{false, true} {
		write := with(Options{Text: text, Name: "x\nfacet normal 0 0 0"})
		meshtest.Writes(t, Read, write, text)
		meshtest.AllocatesLittle(t, Read, write)
	}
	if Write(io.Discard, meshtest.Prism().Transform(geom.Scale(geom.V(1e39, 1, 1))), Options{}) == nil {
		t.Error("coordinates beyond float32 were written")
	}
}

func FuzzRead(f *testing.F) {
	text, packed := samples(f)
	meshtest.Fuzz(f, Read, text[:strings.LastIndex(text[:600], "endfacet")]+"endfacet endsolid", packed, patched(packed, 0, "COLOR="))
}

func BenchmarkReadBinary(b *testing.B) { meshtest.Benchmark(b, Read, with(Options{})) }
func BenchmarkReadText(b *testing.B)   { meshtest.Benchmark(b, Read, with(Options{Text: true})) }
