package threemf

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

var read = meshtest.Joined(Read)

func write(w io.Writer, mesh *geom.Mesh) error {
	return Write(w, mesh, Options{Name: `"a" <b> & ` + "\x00"})
}

// pack returns an archive of the usual model part, and of others given as name and content.
func pack(model string, others ...string) string {
	var data strings.Builder
	archive := zip.NewWriter(&data)
	for parts := append(others, usualModelPart, model); len(parts) > 0; parts = parts[2:] {
		member, _ := archive.CreateHeader(&zip.FileHeader{Name: parts[0]})
		_, _ = io.WriteString(member, parts[1])
	}
	_ = archive.Close()
	return data.String()
}

// prism returns a mesh element whose first triangles have further attributes.
func prism(extras ...string) string {
	text := "<mesh><vertices>\n" + meshtest.PointLines("<vertex x=\"%g\" y=\"%g\" z=\"%g\"/>\n") + "</vertices><triangles>\n"
	for i, t := range meshtest.Prism().Triangles {
		text += fmt.Sprintf("<triangle v1=\"%d\" v2=\"%d\" v3=\"%d\" %s/>\n", t[0], t[1], t[2], meshio.Pad(extras, i+1)[i])
	}
	return text + "</triangles></mesh>"
}

func document(attributes, resources, build string) string {
	return `<?xml version="1.0" encoding="UTF-16"?><model xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06" ` +
		attributes + "><resources>" + resources + "</resources><build>" + build + "</build></model>"
}

const item = `<item objectid="1"/>`

var (
	one    = `<object id="1" name="pièce">` + prism() + "</object>"
	simple = document("", one, item)
)

func TestReadsQuirks(t *testing.T) {
	files := meshtest.Resaved(simple)
	files["decimal commas"] = document("", strings.ReplaceAll(one, ".", ","), item)
	files["other XML"] = document("", strings.NewReplacer(`x="2.5"`, `x = '2&#46;5'`, `z="0"/>`, `z="0"></vertex><!-- <vertex x="9" y="9" z="9"/> -->`).Replace(one), item)
	files["no build"] = document("", one, "")
	files["support"] = document("", one+`<object id="2" type="support">`+prism()+"</object>", item+`<item objectid="2"/>`)
	for name, model := range files {
		files[name] = pack(model)
	}
	files["other parts"] = pack("", relationshipsPart, strings.ReplaceAll(relationships, usualModelPart, "3d/MAIN.model"),
		`3D\main.model`, document(`requiredextensions="p"`, `<object id="1"><components><component objectid="1" p:path="/3D/a%20b.model"/></components></object>`, item),
		"3D/a b.model", document("", one, ""))
	files["modifier"] = pack(strings.Replace(simple, "</triangles>", `<triangle v1="0" v2="3" v3="7"/></triangles>`, 1), volumesPart,
		`<config><object id="1"><volume firstid="20" lastid="20"><metadata key="volume_type" value="SupportBlocker"/></volume></object></config>`)
	meshtest.ReadsPrism(t, read, files)
}

var assembly = document(`unit="centimeter"`,
	one+`<object id="2"><components><component objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 5"/></components></object>`,
	`<item objectid="2" transform="-1 0 0 0 1 0 0 0 1 100 0 0"/>`+item)

func TestPlacesSharedMeshes(t *testing.T) {
	s, err := Read(strings.NewReader(pack(assembly)))
	if err != nil || len(s.Objects) != 2 {
		t.Fatal(s, err)
	}
	first, place, _ := graph.Unwrap(graph.Of(s.Objects[0].Solid))
	second, _, _ := graph.Unwrap(graph.Of(s.Objects[1].Solid))
	if got := place.Point(geom.V(1, 2, 3)); got != geom.V(1020, 10, 80) || first != second || s.Objects[0].Name != "pièce" {
		t.Errorf("the point goes to %v; shared: %t; name %q", got, first == second, s.Objects[0].Name)
	}
}

var painted = document("", `<basematerials id="5"><base name="PLA" displaycolor="#FF0000"/><base name="PETG" displaycolor="#0000ff80"/></basematerials>
<m:colorgroup id="6"><m:color color="#00FF00"/></m:colorgroup><m:texture2d id="7" path="/3D/t.png"/>
<m:texture2dgroup id="8" texid="7"><m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0.5"/></m:texture2dgroup>
<m:multiproperties id="9" pids="5 6"><m:multi pindices="1 0"/></m:multiproperties>
<object id="1" pid="5" pindex="0">`+prism("", `p1="1"`, `pid="6" p1="0"`, `pid="9" p1="0"`, `pid="8" p1="0" p2="1" p3="0"`)+"</object>", item)

func TestProperties(t *testing.T) {
	mesh, err := read(strings.NewReader(pack(painted, "3D/t.png", meshtest.PNG())))
	meshtest.IsPrism(t, mesh, err)
	for i, want := range []meshio.RGBA{{255, 0, 0, 255}, {0, 0, 255, 128}, {0, 255, 0, 255}, {0, 0, 255, 128}, {255, 255, 255, 255}, {255, 0, 0, 255}} {
		if got := meshio.ColorOf(mesh.Material(i)); got != want {
			t.Errorf("triangle %d is %v, want %v", i, got, want)
		}
	}
	if mesh.Material(1).Name != "PETG" || mesh.Material(4).Texture == nil || mesh.UVs[4][1] != geom.V2(1, 0.5) {
		t.Errorf("%+v, %+v, %v", mesh.Material(1), mesh.Material(4), mesh.UVs[4])
	}
}

func TestRefuses(t *testing.T) {
	meshtest.Refuses(t, read, map[string]string{
		"a 3MF is a ZIP archive":                "PK\x03\x04junk",
		"damaged":                               strings.Replace(pack(simple), "2.5", "2.6", 1),
		"XML is malformed":                      pack(simple[:len(simple)/2]),
		`3MF[3D/3dmodel.model]:2:1: x is "NaN"`: pack(strings.Replace(simple, "2.5", "NaN", 1)),
		"uses vertex 12":                        pack(strings.Replace(simple, `v1="3"`, `v1="12"`, 1)),
		"no object with the id 3":               pack(document("", one, `<item objectid="3"/>`)),
		"lacks its part":                        pack(document("", "", `<item objectid="3" p:path="/gone.model"/>`)),
		"component of itself":                   pack(document("", `<object id="1"><component objectid="1"/></object>`, item)),
		"beamlattice/2017":                      pack(document(`requiredextensions="b" xmlns:b="http://schemas.microsoft.com/3dmanufacturing/beamlattice/2017/02"`, one, item)),
		`unit "cubit"`:                          pack(document(`unit="cubit"`, one, item)),
		"not 12":                                pack(document("", one, `<item objectid="1" transform="1 0"/>`)),
		"depth of elements":                     pack("<model>" + strings.Repeat("<a>", 2000)),
	})
	laughs := one
	for id := 2; id < 60; id++ {
		laughs += fmt.Sprintf(`<object id="%d"><component objectid="%d"/><component objectid="%[2]d"/></object>`, id, id-1)
	}
	if _, err := read(strings.NewReader(pack(document("", laughs, `<item objectid="59"/>`)))); !errors.Is(err, input.ErrLimit) {
		t.Errorf("2^58 instances gave %v", err)
	}
}

func TestWrite(t *testing.T) {
	meshtest.Writes(t, read, write, true)
	meshtest.AllocatesLittle(t, read, write)
	mesh := meshtest.Painted()
	back := meshtest.RoundTrip(t, read, write, mesh)
	meshtest.SameColors(t, back, mesh)
	if got, want := back.Material(0).Name, strings.ReplaceAll(mesh.Material(0).Name, "\x1b", "\ufffd"); got != want {
		t.Errorf("the name came back as %q, want %q", got, want)
	}
}

func FuzzArchive(f *testing.F) {
	meshtest.Fuzz(f, read, pack(simple, relationshipsPart, relationships))
}

// FuzzModel gets past the archive's checksums.
func FuzzModel(f *testing.F) {
	meshtest.Fuzz(f, func(r io.Reader) (*geom.Mesh, error) {
		model, _ := io.ReadAll(r)
		file, err := input.Read("sample", strings.NewReader(pack(string(model))), input.Options{Limits: meshtest.SmallLimits})
		if err != nil {
			return nil, err
		}
		return read(file)
	}, assembly, painted)
}

func BenchmarkRead(b *testing.B) { meshtest.Benchmark(b, read, write) }
