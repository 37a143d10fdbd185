package gltf

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

var read = meshtest.Joined(func(r io.Reader) (*scene.Scene, error) { return Read(r, nil) })

func with(options Options) meshtest.Writer {
	return func(w io.Writer, mesh *geom.Mesh) error { return Write(w, mesh, options) }
}

// squareData has the corners of a unit square in XY, each followed by a UV; then bytes; then one point.
var squareData = func() string {
	data, _ := binary.Append(nil, binary.LittleEndian, []float32{0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 1, 1, 0, 1, 1})
	data, _ = binary.Append(append(data, 0, 1, 3, 2, 255, 0, 0, 0), binary.LittleEndian, []float32{3, 3, 0})
	return string(data)
}()

// square returns a document with a mesh of one primitive, and other members.
func square(primitive, members string) string {
	return `{"asset": {"version": "2.0"}, "meshes": [{"name": "tile", "primitives": [{` + primitive + `}], "weights": [0.5]}],
"buffers": [{"byteLength": 100, "uri": "data:application/octet-stream;base64,` + base64.StdEncoding.EncodeToString([]byte(squareData)) + `"}],
"bufferViews": [{"buffer": 0, "byteLength": 80, "byteStride": 20}, {"buffer": 0, "byteOffset": 80, "byteLength": 20}],
"accessors": [
 {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
 {"bufferView": 0, "byteOffset": 12, "componentType": 5126, "count": 4, "type": "VEC2"},
 {"bufferView": 1, "componentType": 5121, "count": 4, "type": "SCALAR"},
 {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "sparse": {"count": 1,
  "indices": {"bufferView": 1, "byteOffset": 2, "componentType": 5121}, "values": {"bufferView": 1, "byteOffset": 8}}},
 {"bufferView": 1, "byteOffset": 4, "componentType": 5121, "normalized": true, "count": 1, "type": "VEC3"}]` + members + "}"
}

const strip = `"attributes": {"POSITION": 0}, "mode": 5`

func TestGeometry(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		area    float64
	}{
		"strip":      {square(strip, ""), 1},
		"fan":        {square(`"attributes": {"POSITION": 0}, "indices": 2, "mode": 6`, ""), 1},
		"triangles":  {square(`"attributes": {"POSITION": 0}`, ""), 0.5},
		"lines":      {square(`"attributes": {"POSITION": 0}, "mode": 1`, ""), 0},
		"sparse":     {square(`"attributes": {"POSITION": 3}, "mode": 5`, ""), 3},
		"morphed":    {square(strip+`, "targets": [{"POSITION": 0}]`, ""), 2.25},
		"own morph":  {square(strip+`, "targets": [{"POSITION": 0}]`, `, "nodes": [{"mesh": 0, "weights": [2]}]`), 9},
		"mirrored":   {square(strip, `, "nodes": [{"mesh": 0, "scale": [-2, 1, 1]}]`), 2},
		"instanced":  {square(strip, `, "nodes": [{"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}}}]`), 4},
		"skinned":    {square(strip, `, "nodes": [{"mesh": 0, "skin": 0, "scale": [9, 9, 9]}, {"scale": [2, 2, 2]}], "skins": [{"joints": [1]}]`), 4},
		"next scene": {square(strip, `, "nodes": [{"mesh": 0}, {"mesh": 0, "scale": [5, 1, 1]}], "scenes": [{"nodes": [0]}, {"nodes": [1]}], "scene": 1`), 5},
	} {
		mesh, err := read(strings.NewReader(c.content))
		if err != nil || mesh.Area() != c.area {
			t.Errorf("%s: %v, %v; want an area of %g", name, mesh, err, c.area)
			continue
		}
		for i := range mesh.Triangles {
			if n := meshio.FaceNormal(mesh.Triangle(i)); n != geom.V(0, -1, 0) {
				t.Errorf("%s: triangle %d faces %v", name, i, n)
			}
		}
	}
}

var staged = square(strip, `, "nodes": [
 {"children": [1, 2], "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 10,20,30,1]},
 {"mesh": 0, "name": "turned", "scale": [2, 2, 2], "rotation": [0, 0, 0.70710678, 0.70710678], "translation": [1, 0, 0]},
 {"mesh": 0},
 {"camera": 0, "translation": [10, 20, 40], "extensions": {"KHR_lights_punctual": {"light": 0}}}],
"cameras": [{"type": "perspective", "perspective": {"yfov": 0.5}}],
"extensions": {"KHR_lights_punctual": {"lights": [{"type": "directional", "color": [1, 0.5, 0], "intensity": 683}]}}`)

func TestNodesCamerasAndLights(t *testing.T) {
	s, err := Read(strings.NewReader(staged), nil)
	if err != nil || len(s.Objects) != 2 || s.Objects[0].Name != "turned" || s.Objects[1].Name != "tile" {
		t.Fatal(s, err)
	}
	first, place, _ := graph.Unwrap(graph.Of(s.Objects[0].Solid))
	second, _, _ := graph.Unwrap(graph.Of(s.Objects[1].Solid))
	if got := place.Point(geom.V(1, 0, 0)); got.Sub(geom.V(11, -30, 22)).Len() > 1e-12 || first != second {
		t.Errorf("the point goes to %v; shared: %t", got, first == second)
	}
	if _, up, forward := s.Camera.Axes(); s.Camera.Eye != geom.V(10, -40, 20) || forward != geom.V(0, 1, 0) || up != geom.V(0, 0, 1) || math.Abs(s.Camera.Slope()-math.Tan(0.25)) > 1e-12 {
		t.Errorf("the camera is %+v", s.Camera)
	}
	if sun, _ := s.Lights[0].(scene.Sun); sun.Direction != geom.V(0, 1, 0) || math.Abs(sun.Color.G-0.5) > 1e-12 {
		t.Errorf("the light is %+v", s.Lights[0])
	}
}

var textured = square(`"attributes": {"POSITION": 0, "TEXCOORD_1": 1, "COLOR_0": 0}, "mode": 5, "material": 0`, `,
"materials": [{"pbrMetallicRoughness": {"metallicRoughnessTexture": {"index": 0},
 "baseColorTexture": {"index": 0, "texCoord": 1, "extensions": {"KHR_texture_transform": {"scale": [2, 1], "offset": [0, 0.25]}}}}}],
"textures": [{"source": 0}], "images": [{"uri": "my%20map.png"}]`)

func TestTextures(t *testing.T) {
	file, warnings := meshtest.Open(t, textured, input.Limits{}, map[string]string{"my map.png": meshtest.PNG()})
	mesh, err := read(file)
	if err != nil || len(*warnings) > 0 {
		t.Fatal(err, *warnings)
	}
	if m := mesh.Material(0); m.Texture == nil || m.Metallic != 0 || m.Roughness != 0.5 || m.Color.B != 0 || mesh.UVs[0][1] != geom.V2(2, 0.75) {
		t.Errorf("the material is %+v, with UVs %v", m, mesh.UVs[0])
	}
	file, warnings = meshtest.Open(t, textured, input.Limits{}, nil)
	mesh, err = read(file)
	if err != nil || len(*warnings) != 1 || mesh.Material(0).Texture != nil {
		t.Errorf("without the image: %v, %q", err, *warnings)
	}
}

func TestRefuses(t *testing.T) {
	plain, glb := square(strip, ""), string(meshtest.Bytes(t, with(Options{}), meshtest.Prism()))
	changed := func(from, to string) string { return strings.Replace(plain, from, to, 1) }
	meshtest.Refuses(t, read, map[string]string{
		`needs the extension "KHR_interactivity"`: square(strip, `, "extensionsRequired": ["KHR_interactivity"]`),
		"shorter than its header":                 glb[:len(glb)-4],
		"binary glTF 1":                           "glTF\x01" + glb[5:],
		`glTF "1.0"`:                              `{"asset": {"version": "1.0"}, "meshes": {}}`,
		"no glTF":                                 "{}",
		"glTF:2:2: the JSON is malformed":         "{\n x",
		`this string for "scene"`:                 square(strip, `, "scene": "a"`),
		"5 elements do not fit":                   changed(`"count": 4`, `"count": 5`),
		"over the limit":                          changed(`"count": 4`, `"count": 9000000000000000000`),
		"buffer view 0 does not fit":              changed(`"byteLength": 80`, `"byteLength": 800`),
		"no data of their own":                    changed(`"bufferView": 0, "componentType": 5126, "count": 4`, `"componentType": 5126, "count": 39000000`),
		"stride of 4":                             changed(`"byteStride": 20`, `"byteStride": 4`),
		"uses vertex 3":                           strings.Replace(square(strip+`, "indices": 2`, ""), `"count": 4`, `"count": 3`, 1),
		"NORMAL has 1 elements":                   square(`"attributes": {"POSITION": 0, "NORMAL": 4}`, ""),
		"accessor 9 is referred to":               square(`"attributes": {"POSITION": 9}`, ""),
		"descendant of itself":                    square(strip, `, "nodes": [{"children": [0]}], "scenes": [{"nodes": [0]}]`),
		"on the network":                          changed(`"data:application/octet-stream;base64,`, `"https://example.invalid/`),
		"outside the root":                        changed(`"data:application/octet-stream;base64,`, `"../a.bin", "name": "`),
	})
	laughs := `, "nodes": [{"mesh": 0}`
	for i := range 60 {
		laughs += fmt.Sprintf(`, {"children": [%d, %[1]d]}`, i)
	}
	file, _ := meshtest.Open(t, square(strip, laughs+"]"), meshtest.SmallLimits, nil)
	if _, err := read(file); !errors.Is(err, input.ErrLimit) {
		t.Errorf("2^60 instances gave %v", err)
	}
}

func TestWrite(t *testing.T) {
	mesh := meshtest.Painted()
	first := mesh.Materials[0]
	first.Texture, first.Metallic, first.Transmission, first.Emission = meshtest.Picture(), 0.75, 0.5, material.RGB(4, 2, 1)
	first.IOR, first.Specular, first.TintDepth = 1.33, 0, 7
	mesh.Normals, mesh.UVs = make([][3]geom.Vec3, 20), make([][3]geom.Vec2, 20) // which split every vertex
	mesh.UVs[0][1] = geom.V2(0.5, 0.25)
	for _, write := range []meshtest.Writer{with(Options{}), with(Options{Text: true, Name: `"`})} {
		meshtest.Writes(t, read, write, false)
		meshtest.AllocatesLittle(t, read, write)
		back := meshtest.RoundTrip(t, read, write, mesh)
		meshtest.IsPrism(t, back, nil)
		meshtest.SameColors(t, back, mesh)
		got := *back.Material(0)
		if got.Texture == nil || got.Texture.Bounds() != first.Texture.Bounds() {
			t.Error("the texture is lost")
		}
		got.Texture = first.Texture
		if got != *first || back.UVs[0] != mesh.UVs[0] || !slices.Contains(back.Normals[0][:], geom.V(0, 0, -1)) {
			t.Errorf("got %+v, UVs %v, normals %v", got, back.UVs[0], back.Normals[0])
		}
	}
	meshtest.ReadsPrism(t, read, meshtest.Resaved(string(meshtest.Bytes(t, with(Options{Text: true, Name: "pièce"}), mesh))))
}

func FuzzRead(f *testing.F) {
	meshtest.Fuzz(f, read, staged, textured, square(`"attributes": {"POSITION": 3}, "indices": 2, "mode": 6, "targets": [{"POSITION": 0}]`, ""),
		string(meshtest.Bytes(f, with(Options{}), meshtest.Painted())))
}

func BenchmarkRead(b *testing.B) { meshtest.Benchmark(b, read, with(Options{})) }

func TestALightWithoutIntensityIsLeftOut(t *testing.T) {
	s, err := Read(strings.NewReader(`{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0, 1]}],
		"nodes": [{"extensions": {"KHR_lights_punctual": {"light": 0}}}, {"extensions": {"KHR_lights_punctual": {"light": 1}}}],
		"extensions": {"KHR_lights_punctual": {"lights": [{"type": "directional"}, {"type": "directional", "intensity": 0}]}}}`), nil)
	if err != nil || len(s.Lights) != 1 {
		t.Errorf("got %+v, %v", s, err)
	}
}
