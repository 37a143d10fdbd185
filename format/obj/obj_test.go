package obj

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
	"github.com/hewn3d/hewn/material"
)

func read(r io.Reader) (*geom.Mesh, error)     { return Read(r, nil) }
func write(w io.Writer, mesh *geom.Mesh) error { return Write(w, mesh, Options{}) }

var points = meshtest.PointLines("v %g %g %g\n")

func faces(corner string, first int) (text string) {
	for _, polygon := range meshtest.Polygons {
		text += "f"
		for _, index := range polygon {
			text += fmt.Sprintf(corner, index+first)
		}
		text += "\n"
	}
	return text
}

var plain = points + faces(" %d", 1)

func TestReadsQuirks(t *testing.T) {
	meshtest.ReadsPrism(t, read, meshtest.Retyped("# Größe\no pièce\n"+plain))
	meshtest.ReadsPrism(t, read, map[string]string{
		"negative":             points + "vn 0 0 1\n" + faces(" %d//-1", -12) + "v 1 1 1",
		"continued":            points + faces(" \\ \n%d", 1),
		"directory in comment": "# from C:\\models\\\n" + plain,
		"faces first":          faces(" %d/1/1", 1) + "vt 0\nvn -1.#IND nan 0\n" + points,
		"lost library":         "mtllib my part.mtl\nusemtl x\n" + plain,
		"lost normals":         points + faces(" %d/7/9", 1),
		"empty slots":          points + faces(" %d//", 1),
		"weights and comments": meshtest.PointLines("v %g %g %g 1 # point\n") + strings.ReplaceAll(faces(" %d", 1), "\n", "#face\n"),
		"other elements":       plain + "l 1 2\np 1\nf 1 2\ns off\nwhatever 3\n",
	})
}

func TestRefuses(t *testing.T) {
	const three = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
	meshtest.Refuses(t, read, map[string]string{
		"OBJ:4:7: the face uses vertex 9, but there are only 3":                   three + "f 1 2 9\n",
		"uses vertex 4294967297":                                                  three + "f 1 2 4294967297\n",
		`OBJ:5:1: expected the index of a vertex, counting from 1, but found "0"`: three + "f 1 2 \\\n0\n",
		`found "-4"`:        three + "f 1 2 -4\n",
		`found "3x"`:        three + "f 1 2 3x\n",
		`found "1,000.5"`:   "v 1,000.5 0 0\n",
		`found "1e999"`:     "v 1e999 0 0\n",
		"cut short":         three + "f 1 2 3\nf 1 2",
		"the line ends":     "v 1 2\nv 1 2 3\n",
		"no faces":          three,
		"free-form":         three + "surf 0 1 0 1 1 2 3\n",
		"no statement of":   "Dear customer,\n",
		"the file is empty": " \n",
	})
}

const mtl = `newmtl Red Paint
Kd 1 0 0
Ns 30
Tr 0.25
Tf 1 1 1
newmtl wood
Kd 0 0 0
map_Kd -s 1 1 -clamp on C:\Users\me\Maps\Oak Plank.PNG
`

func TestMaterials(t *testing.T) {
	content := points + "vt 0.5 0.25\nusemtl red paint\nf 1 2 3\nusemtl wood\nf 1/1 2/1 4/1\nusemtl lost\nf 1 2 5\nmtllib Sub\\My Library.mtl\n"
	file, warnings := meshtest.Open(t, content, input.Limits{}, map[string]string{"sub/my library.mtl": mtl, "sub/maps/oak plank.png": meshtest.PNG()})
	mesh, err := read(file)
	if err != nil {
		t.Fatal(err)
	}
	red, wood := mesh.Material(0), mesh.Material(1)
	if red.Name != "Red Paint" || red.Color != material.RGB(1, 0, 0) || red.Transparency != 0.25 || red.Roughness != 0.5 || red.Transmission != 0 {
		t.Errorf("red is %+v", red)
	}
	if wood.Texture == nil || wood.Color != material.Gray(1) || mesh.UVs[1][2] != geom.V2(0.5, 0.25) || mesh.Material(2) != nil {
		t.Errorf("wood is %+v with UVs %v, and the lost material %v", wood, mesh.UVs[1], mesh.Material(2))
	}
	if got := strings.Join(*warnings, "|"); got != `sample:18: the material "lost" is not defined` {
		t.Errorf("the warnings are %q", got)
	}
}

func TestVertexColors(t *testing.T) {
	for _, channels := range []string{"1 0.2 0", "255 51 0"} {
		mesh, err := read(strings.NewReader(meshtest.PointLines("v %g %g %g "+channels+"\n") + faces(" %d", 1)))
		meshtest.IsPrism(t, mesh, err)
		if c := meshio.ColorOf(mesh.Material(5)); c != (meshio.RGBA{255, 51, 0, 255}) {
			t.Errorf("%s is read as %v", channels, c)
		}
	}
}

func TestWrite(t *testing.T) {
	meshtest.Writes(t, read, write, true)
	meshtest.AllocatesLittle(t, read, write)

	mesh, assets := meshtest.Painted(), map[string]string{}
	first := mesh.Materials[0]
	first.Texture, first.Metallic, first.Transmission, first.Emission = meshtest.Picture(), 0.75, 0.5, material.RGB(3, 2, 1)
	mesh.Normals, mesh.UVs = make([][3]geom.Vec3, 20), make([][3]geom.Vec2, 20)
	mesh.UVs[0][1] = geom.V2(math.Pi, 1)
	text := meshtest.Bytes(t, func(w io.Writer, mesh *geom.Mesh) error {
		return Write(w, mesh, Options{Name: "../my part\nf 1 2 3", WriteAsset: func(name string, write func(io.Writer) error) error {
			if strings.ContainsAny(name, "/ \n") {
				t.Errorf("an asset is called %q", name)
			}
			var content strings.Builder
			err := write(&content)
			assets[name] = content.String()
			return err
		}})
	}, mesh)
	back, err := Read(strings.NewReader(string(text)), meshtest.Files(assets))
	meshtest.IsPrism(t, back, err)
	meshtest.SameColors(t, back, mesh)
	const moved = 6 // behind the triangles without a material
	if m := back.Material(moved); m.Texture == nil || m.Metallic != 0.75 || m.Roughness != 0.4 || m.Transmission != 0.5 || m.Emission != first.Emission {
		t.Errorf("the material came back as %+v", m)
	}
	if back.UVs[moved] != mesh.UVs[0] || back.Normals[moved][0] != geom.V(0, 0, -1) {
		t.Errorf("UVs %v, normals %v", back.UVs[moved], back.Normals[moved])
	}
}

func TestDifferentNamesShareNoAssets(t *testing.T) {
	mesh, owners := meshtest.Painted(), map[string]string{}
	mesh.Materials[0].Texture = meshtest.Picture()
	for _, name := range []string{"part a", "part_a", "part#a", "part\xffa", "part\xfea", "part_a_1"} {
		err := Write(io.Discard, mesh, Options{Name: name, WriteAsset: func(asset string, write func(io.Writer) error) error {
			if other, taken := owners[asset]; taken {
				t.Errorf("%q and %q share %s", other, name, asset)
			}
			owners[asset] = name
			return write(io.Discard)
		}})
		if err != nil {
			t.Fatal(err)
		}
	}
	if owners["part_a.mtl"] != "part_a" || owners["part_a_1.png"] != "part_a" {
		t.Errorf("the assets are %q", owners)
	}
}

func FuzzRead(f *testing.F) {
	meshtest.Fuzz(f, read, plain, "mtllib a b\nv 0 0 0 1 0 0\nv 1 0 0\nv 0 1 0\nvt 0 1\nvn 0 0 1\nusemtl a\nf 1/1/1 -2//-1 \\\n3/1 1\n")
}

func FuzzMTL(f *testing.F) {
	f.Add(mtl)
	f.Fuzz(func(t *testing.T, library string) {
		mesh, err := Read(strings.NewReader("mtllib a.mtl\nusemtl wood\n"+plain), meshtest.Files(map[string]string{"a.mtl": library}))
		meshtest.IsPrism(t, mesh, err)
	})
}

func BenchmarkRead(b *testing.B) { meshtest.Benchmark(b, read, write) }
