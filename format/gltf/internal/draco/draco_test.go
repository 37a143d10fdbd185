package draco

import (
	"errors"
	"math"
	"os"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

// Each sample is a torus about Y with radii 2 and 1, in 32 by 16 quadrilaterals, whose UVs are its angles
// in turns. draco_encoder 1.5.5 compressed it at the level in the name, or without UVs and normals.
var samples = []string{"level0", "level3", "level7", "level10", "positions"}

func sample(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile("testdata/" + name + ".drc")
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func decode(tb testing.TB, data []byte, limits input.Limits) (*Mesh, error) {
	tb.Helper()
	file, _ := meshtest.Open(tb, "", limits, nil)
	return Decode(file, data)
}

func (a *Attribute) vec3(point int) geom.Vec3 {
	return geom.V(a.At(point, 0), a.At(point, 1), a.At(point, 2))
}

func TestTorus(t *testing.T) {
	const volume = 32 * 2 * 8 // times the sines of the angles between neighbours
	for _, name := range samples {
		m, err := decode(t, sample(t, name), input.Limits{})
		if err != nil {
			t.Fatal(name, err)
		}
		mesh := &geom.Mesh{}
		for c := 0; c < len(m.Corners); c += 3 {
			mesh.Triangles = append(mesh.Triangles, [3]uint32{uint32(m.Corners[c]), uint32(m.Corners[c+1]), uint32(m.Corners[c+2])})
		}
		for point := range m.Points {
			mesh.Vertices = append(mesh.Vertices, m.Attributes[0].vec3(point))
			if uv := m.Attributes[1]; uv != nil {
				sinU, cosU := geom.SinCos(360 * uv.At(point, 0))
				sinV, cosV := geom.SinCos(360 * uv.At(point, 1))
				normal := geom.V(cosV*cosU, sinV, -cosV*sinU)
				if mesh.Vertices[point].Sub(geom.V(2*cosU, 0, -2*sinU).Add(normal)).Len() > 0.02 || m.Attributes[2].vec3(point).Sub(normal).Len() > 0.02 {
					t.Fatalf("%s: point %d is at %v with the normal %v", name, point, mesh.Vertices[point], m.Attributes[2].vec3(point))
				}
			}
		}
		want := volume * math.Sin(math.Pi/16) * math.Sin(math.Pi/8)
		if len(mesh.Triangles) != 1024 || len(mesh.Weld().Vertices) != 512 || math.Abs(mesh.Volume()/want-1) > 1e-3 {
			t.Errorf("%s: %d triangles hold %g, not %g", name, len(mesh.Triangles), mesh.Volume(), want)
		}
	}
}

func TestRefuses(t *testing.T) {
	for _, name := range samples {
		data := sample(t, name)
		for size := 0; size < len(data); size += 97 {
			if _, err := decode(t, data[:size], input.Limits{}); !errors.Is(err, errDamaged) {
				t.Errorf("%d bytes of %s give %v", size, name, err)
			}
		}
		for _, limits := range []input.Limits{{Triangles: 1000}, {Bytes: 20_000}} {
			if _, err := decode(t, data, limits); !errors.Is(err, input.ErrLimit) {
				t.Errorf("%s within %+v gives %v", name, limits, err)
			}
		}
	}
}

// Whatever is decoded can be read throughout.
func FuzzDecode(f *testing.F) {
	for _, name := range samples {
		f.Add(sample(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := decode(t, data, input.Limits{Triangles: 5000, Bytes: 8 << 20})
		if err != nil {
			return
		}
		for _, a := range m.Attributes {
			for point := range m.Points {
				a.At(point, a.Width-1)
			}
		}
		for _, point := range m.Corners {
			if point < 0 || int(point) >= m.Points {
				t.Fatalf("a corner has point %d of %d", point, m.Points)
			}
		}
	})
}
