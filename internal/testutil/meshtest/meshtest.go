// Package meshtest holds the samples and checks that the tests of mesh formats share.
package meshtest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/instance"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
)

// A Reader reads a format as one mesh.
type Reader func(io.Reader) (*geom.Mesh, error)

// A Writer writes a mesh in a format.
type Writer func(io.Writer, *geom.Mesh) error

// IsPrism fails the test unless a reader has returned the prism: welded, closed and facing out.
func IsPrism(t *testing.T, mesh *geom.Mesh, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	if err := mesh.Validate(); err != nil {
		t.Fatal(err)
	}
	if math.Abs(mesh.Volume()-3) > tolerance.Negligible || math.Abs(mesh.Area()-14) > tolerance.Negligible || len(mesh.Vertices) != 12 || len(mesh.Triangles) != 20 {
		t.Fatalf("volume %g, area %g, %d vertices, %d triangles; want 3, 14, 12, 20", mesh.Volume(), mesh.Area(), len(mesh.Vertices), len(mesh.Triangles))
	}
	balance := map[[2]uint32]int{}
	for _, triangle := range mesh.Triangles {
		for k, from := range triangle {
			balance[[2]uint32{from, triangle[(k+1)%3]}]++
			balance[[2]uint32{triangle[(k+1)%3], from}]--
		}
	}
	for edge, n := range balance {
		if n != 0 {
			t.Fatalf("the mesh is open at edge %v", edge)
		}
	}
}

// ReadsPrism checks that each of the named files is read as the prism.
func ReadsPrism(t *testing.T, read Reader, files map[string]string) {
	for name, content := range files {
		t.Run(name, func(t *testing.T) {
			mesh, err := read(strings.NewReader(content))
			IsPrism(t, mesh, err)
		})
	}
}

// Refuses checks that each file gives an *input.Error whose text holds the file's key.
func Refuses(t *testing.T, read Reader, files map[string]string) {
	t.Helper()
	for want, content := range files {
		_, err := read(strings.NewReader(content))
		if _, placed := errors.AsType[*input.Error](err); !placed || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// SameColors checks that triangles in the same place have the same colour.
func SameColors(t *testing.T, got, want *geom.Mesh) {
	t.Helper()
	colors := func(mesh *geom.Mesh) map[geom.Vec3]meshio.RGBA {
		all := map[geom.Vec3]meshio.RGBA{}
		for i := range mesh.Triangles {
			a, b, c := mesh.Triangle(i)
			all[a.Add(b).Add(c)] = meshio.ColorOf(mesh.Material(i))
		}
		return all
	}
	found := colors(got)
	for at, c := range colors(want) {
		if found[at] != c {
			t.Errorf("the triangle about %v has colour %v, want %v", at.Scale(1.0/3), found[at], c)
		}
	}
}

// Bytes returns what write makes of a mesh.
func Bytes(t testing.TB, write Writer, mesh *geom.Mesh) []byte {
	t.Helper()
	var buffer bytes.Buffer
	if err := write(&buffer, mesh); err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes()
}

// RoundTrip returns a mesh after it has been written and read.
func RoundTrip(t *testing.T, read Reader, write Writer, mesh *geom.Mesh) *geom.Mesh {
	t.Helper()
	back, err := read(bytes.NewReader(Bytes(t, write, mesh)))
	if err != nil {
		t.Fatal(err)
	}
	return back
}

// Writes checks that a format keeps a mesh, to the last bit if exact; keeps an empty one; refuses an
// invalid one; and reports a failing disk.
func Writes(t *testing.T, read Reader, write Writer, exact bool) {
	t.Helper()
	IsPrism(t, RoundTrip(t, read, write, Prism()), nil)
	torus := Torus(200).Weld()
	back := RoundTrip(t, read, write, torus)
	if len(back.Vertices) != len(torus.Vertices) {
		t.Fatalf("%d vertices came back as %d", len(torus.Vertices), len(back.Vertices))
	}
	for i, v := range torus.Vertices {
		if !exact {
			v = geom.VecFrom(v.Array32())
		}
		if back.Vertices[i] != v {
			t.Fatalf("%v came back as %v", v, back.Vertices[i])
		}
	}
	if empty := RoundTrip(t, read, write, &geom.Mesh{}); len(empty.Triangles) != 0 {
		t.Errorf("an empty mesh came back with %d triangles", len(empty.Triangles))
	}
	if write(io.Discard, &geom.Mesh{Triangles: [][3]uint32{{0, 1, 2}}}) == nil {
		t.Error("a mesh without its vertices was written")
	}
	if err := write(fullDisk{}, torus); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("writing to a full disk gave %v", err)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

// Benchmark measures reading at a usual size and at ten times that. Coordinates have six decimals, as
// most exporters write them.
func Benchmark(b *testing.B, read Reader, write Writer) {
	for _, size := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint("triangles=", size), func(b *testing.B) {
			torus := Torus(size)
			for i, v := range torus.Vertices {
				torus.Vertices[i] = geom.V(math.Round(v.X*1e6)/1e6, math.Round(v.Y*1e6)/1e6, math.Round(v.Z*1e6)/1e6)
			}
			file, _ := Open(b, string(Bytes(b, write, torus)), input.Limits{}, nil)
			b.SetBytes(int64(len(file.Data)))
			b.ReportAllocs()
			for b.Loop() {
				fresh, err := input.Read("sample", bytes.NewReader(file.Data), input.Options{})
				if err != nil {
					b.Fatal(err)
				}
				if mesh, err := read(fresh); err != nil || len(mesh.Triangles) != len(torus.Triangles) {
					b.Fatal("the mesh did not come back: ", err)
				}
			}
		})
	}
}

// AllocatesLittle checks that reading does not allocate for each line or record.
func AllocatesLittle(t *testing.T, read Reader, write Writer) {
	t.Helper()
	data := Bytes(t, write, Torus(20_000))
	allocations := testing.AllocsPerRun(1, func() {
		if _, err := read(bytes.NewReader(data)); err != nil {
			t.Error(err)
		}
	})
	if allocations > 1000 {
		t.Errorf("reading 20,000 triangles took %g allocations", allocations)
	}
}

// Open returns content as the file "sample" among other files, and the list that its warnings go to.
func Open(t testing.TB, content string, limits input.Limits, others map[string]string) (*input.File, *[]string) {
	t.Helper()
	files, warnings := Files(others), new([]string)
	file, err := input.Read("sample", strings.NewReader(content), input.Options{
		FS: files, Limits: limits, Warn: func(w error) { *warnings = append(*warnings, w.Error()) },
	})
	if err != nil {
		t.Skip(err) // as when fuzzing arrives at gzip's signature
	}
	return file, warnings
}

// SmallLimits keep each run of a fuzz target short.
var SmallLimits = input.Limits{Bytes: 16 << 20, Triangles: 50_000, Nodes: 5000, Pixels: 1 << 16}

// Fuzz checks that any input gives either a valid mesh or an error that names the file.
func Fuzz(f *testing.F, read Reader, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, _ := Open(t, string(data), SmallLimits, nil)
		mesh, err := read(file)
		if err == nil {
			err = mesh.Validate()
		}
		if err != nil && (!strings.HasPrefix(err.Error(), "sample") || strings.Contains(err.Error(), "\x1b")) {
			t.Fatalf("%q", err)
		}
	})
}

// Joined makes a Reader of a format whose scenes are placed meshes.
func Joined(read func(io.Reader) (*scene.Scene, error)) Reader {
	return func(r io.Reader) (*geom.Mesh, error) {
		s, err := read(r)
		if err != nil {
			return nil, err
		}
		return instance.Join(s.Solids(0)), nil
	}
}
