package off

import (
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

var (
	faces = meshtest.PolygonLines("\n")
	body  = meshtest.PointLines("%g %g %g\n") + faces
	rich  = "STCNOFF\n12 8 0\n" + meshtest.PointLines("%g %g %g 0 0 2 1.0 0 0 1 0.25 0.75\n") + faces
)

func TestReadsQuirks(t *testing.T) {
	meshtest.ReadsPrism(t, Read, meshtest.Retyped("OFF\n# Größe\n12 8 0\n"+body))
	meshtest.ReadsPrism(t, Read, map[string]string{
		"glued":           "OFF12 8 0\n" + body,
		"no keyword":      "12 8 18\n" + body,
		"no edge count":   "# title\nOFF 12 8\n" + body,
		"dimension":       "nOFF\n3\n12 8 0\n" + body,
		"lower-case NOFF": "noff\n12 8 0\n" + meshtest.PointLines("%g %g %g 0 0 1\n") + faces,
		"homogeneous":     "4OFF\n12 8 0\n" + meshtest.PointLines("%ge1 %ge1 %ge1 10\n") + faces,
		"map index":       "OFF\n12 9 0\n" + meshtest.PointLines("%g %g %g# point\n") + "2 0 1\n" + meshtest.PolygonLines(" 7\n"),
	})
}

func TestAttributes(t *testing.T) {
	mesh, err := Read(strings.NewReader(rich))
	meshtest.IsPrism(t, mesh, err)
	if c := meshio.ColorOf(mesh.Material(3)); c != (meshio.RGBA{255, 0, 0, 255}) || mesh.Normals[3][1] != geom.V(0, 0, 1) || mesh.UVs[3][1] != geom.V2(0.25, 0.75) {
		t.Errorf("colour %v, normal %v, UV %v", c, mesh.Normals[3][1], mesh.UVs[3][1])
	}
}

func TestRefuses(t *testing.T) {
	meshtest.Refuses(t, Read, map[string]string{
		"promises 4000000000 vertices":    "OFF\n4000000000 4000000000 0\n0 0 0\n",
		"promises -1 vertices":            "OFF\n-1 0 0\n",
		"OFF:6:7: the face uses vertex 3": "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n",
		"cut short":                       "OFF\n12 9 0\n" + body,
		"binary OFF":                      "OFF BINARY\n\x00\x00\x00\x03",
		"5 dimensions":                    "nOFF\n5\n12 8 0\n" + body,
		"no faces":                        "OFF\n1 0 0\n0 0 0\n",
		`expected "OFF"`:                  "hello",
	})
}

func TestWrite(t *testing.T) {
	meshtest.Writes(t, Read, Write, true)
	meshtest.AllocatesLittle(t, Read, Write)
	meshtest.SameColors(t, meshtest.RoundTrip(t, Read, Write, meshtest.Painted()), meshtest.Painted())
	twins := geom.Join(meshtest.Prism(), meshtest.Prism())
	if text := string(meshtest.Bytes(t, Write, twins)); !strings.HasPrefix(text, "OFF\n24 40 0\n") {
		t.Errorf("vertices in the same place were not kept apart: %.20q", text)
	}
}

func FuzzRead(f *testing.F) {
	meshtest.Fuzz(f, Read, "4nOFF 3 12 8 0\n"+body, "OFF 12 8 0\n"+body, rich)
}

func BenchmarkRead(b *testing.B) { meshtest.Benchmark(b, Read, Write) }
