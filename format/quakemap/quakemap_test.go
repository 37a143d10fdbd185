package quakemap_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/format/quakemap"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
)

// cube returns a brush of side 2 from x, with the given text after the points of each face.
func cube(x int, rest string) string {
	return strings.NewReplacer("a", fmt.Sprint(x), "b", fmt.Sprint(x+2), "T", rest).Replace(`{
( a 0 0 ) ( a 1 0 ) ( a 0 1 ) T
( a 0 0 ) ( a 0 1 ) ( b 0 0 ) T
( a 0 0 ) ( b 0 0 ) ( a 1 0 ) T
( a 0 2 ) ( a 1 2 ) ( b 0 2 ) T
( a 2 0 ) ( b 2 0 ) ( a 2 1 ) T
( b 0 0 ) ( b 0 1 ) ( b 1 0 ) T
}
`)
}

const plain = "rock 0 0 0 1 1"

func world(brushes string) string { return "{\n\"classname\" \"worldspawn\"\n" + brushes + "}\n" }

func boundary(t *testing.T, m *quakemap.Map) *geom.Mesh {
	t.Helper()
	solid, err := m.Solid(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	mesh, err := solid.Mesh(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	return mesh
}

func TestEveryDialectGivesTheSameBar(t *testing.T) {
	first := cube(0, plain)
	for name, text := range map[string]string{
		"standard":         world(first + cube(2, plain)),
		"Valve 220":        world(first + cube(2, "ROCK [ 1 0 0 0 ] [ 0 -1 0 -8.5 ] 0 1e0 1")),
		"Quake 2":          world(first + cube(2, plain+" 134217728 0 0")),
		"quoted texture":   world(first + cube(2, `"rock" 0 0 0 1 1`)),
		"brush primitives": world(first + "{\nbrushDef\n" + cube(2, "( ( 1 0 0 ) ( 0 1 0 ) ) rock 0 0 0") + "}\n"),
		"tight brackets":   strings.NewReplacer("( ", "(", " )", ")").Replace(world(first + cube(2, plain))),
		"Windows":          "\ufeff" + strings.ReplaceAll(world(first+cube(2, plain)), "\n", " // note\r\n"),
		"a door":           world(first) + `{ "classname" "func_door" ` + cube(2, plain) + "}",
		"overlapping":      world(first + cube(1, plain) + cube(2, plain)),
		"Quake 2's contents": world(cube(0, "e1u1/water4 0 0 0 1 1 1 0 0") + cube(2, "e1u1/water4 0 0 0 1 1 2 0 0") + cube(5, plain+" 32 8 0") + cube(8, plain+" 65536 0 0") +
			cube(11, "rock [ 1 0 0 0 ] [ 0 1 0 0 ] 0 1 1 134217736 0 0") + cube(14, plain+" 0 256 0") + cube(17, "e1u1/water1_8 0 0 0 1 1")),
		"Quake 3's shaders": world(cube(0, "common/caulk 0 0 0 1 1") + cube(2, "common/caulk 32 32 0 8 8 0 0 0") + cube(5, "sfx/hellfog 0 0 0 1 1 0 0 0") + cube(8, "common/nodraw 0 0 0 1 1 0 0 0") +
			strings.Replace(cube(11, "common/caulk 0 0 0 1 1 0 0 0"), "common/caulk", "liquids/calm", 1) + "{\nbrushDef\n" + cube(14, "( ( 1 0 0 ) ( 0 1 0 ) ) rock 16 0 0") + "}\n"),
		"unseen things": world(first+cube(2, plain)+cube(5, "common/clip 0 0 0 1 1")+cube(8, "*water1 0 0 0 1 1")+
			"{ patchDef2 { rock ( 1 1 0 0 0 ) ( ( ( 0 0 0 0 0 ) ) ) } }") +
			`{ "classname" "func_group" "_tb_id" "1" "_tb_layer_omit_from_export" "1" ` + cube(11, plain) + "}" +
			`{ "classname" "func_door" "_tb_group" "2" ` + cube(14, plain) + `} { "_tb_id" "2" "_tb_layer" "1" }`,
	} {
		m, err := quakemap.Read(strings.NewReader(text))
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if mesh := boundary(t, m); mesh.Volume() != 16 || mesh.Area() != 40 || len(mesh.Triangles) != 12 {
			t.Errorf("%s: volume %v, area %v, %d triangles", name, mesh.Volume(), mesh.Area(), len(mesh.Triangles))
		}
	}
}

func hall(tb testing.TB) []byte {
	tb.Helper()
	data, err := os.ReadFile("testdata/hall.map")
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestHall(t *testing.T) {
	m, err := quakemap.Read(bytes.NewReader(hall(t)))
	if err != nil {
		t.Fatal(err)
	}
	if p := m.Entities[0].Properties; p["wad"] != `C:\quake\` || p["message"] != `The "small" hall` {
		t.Errorf("properties %q", p)
	}
	const want = 544*416*224 - 512*384*192 + 128*384*48 + 128*128*48/2 + 2*32*32*192
	if got := boundary(t, m).Volume(); math.Abs(got-want) > 1e-6 {
		t.Errorf("volume %v, want %v", got, want)
	}
	s, err := m.Scene(context.Background())
	if err != nil || s.Camera.Eye != geom.V(32, 140, 62) || len(s.Lights) != 2 {
		t.Errorf("scene %+v, error %v", s, err)
	}
}

func TestErrorsNameThePlace(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "no entities",
		"solid cube":                    `map:1:1: expected "{" to start an entity`,
		"{\n\"a\" \"b":                  "map:2:5: this quote is never closed",
		"{\n\"a\" }":                    `map:2:5: expected the value of "a"`,
		world("{\n( 0 0 NaN )"):         "map:4:7: expected a number",
		world("{\n( 0 0 0,5 )"):         `found "0,5"`,
		world(cube(0, "rock 0 0 x")):    "map:4:40: expected a number",
		world(cube(0, plain))[:70]:      "found the end of the file",
		"{" + cube(0, plain) + "\n\n\n": "to end the entity of line 1",
		world("{" + strings.Repeat("(0 0 0)(1 0 0)(0 1 0) a ", 3000)): "no more than 2048 faces",
	} {
		if _, err := quakemap.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q gives %v, want %q", text, err, want)
		}
	}
}

func TestBrokenBrushIsLeftOutWithAWarning(t *testing.T) {
	open := strings.Replace(cube(4, plain), "( 4 0 0 ) ( 4 1 0 )", "// ", 1)
	var warnings []string
	file, err := input.Read("a.map", strings.NewReader(world(cube(0, plain)+open)), input.Options{Warn: func(err error) { warnings = append(warnings, err.Error()) }})
	if err != nil {
		t.Fatal(err)
	}
	m, err := quakemap.Read(file)
	if err != nil || len(m.Entities[0].Brushes) != 1 || len(warnings) != 1 || !strings.HasPrefix(warnings[0], "a.map:11: this brush is left out") {
		t.Errorf("error %v, warnings %q", err, warnings)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(world(cube(0, plain) + cube(1, "a [ 1 0 0 0 ] [ 0 1 0 0 ] 0 1 1"))))
	f.Add([]byte(world(strings.Replace(cube(0, plain), "( 0 1 2 )", "( 0.1 1e-9 2.7 )", 1)+cube(1, plain)) + `{"classname" "info_player_start" "origin" "1 2 3"}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := quakemap.Read(bytes.NewReader(data))
		if err != nil {
			return
		}
		if err := boundary(t, m).Validate(); err != nil {
			t.Fatal(err)
		}
		if s, err := m.Scene(context.Background()); err == nil && s.Objects[0].Solid.Err() != nil {
			t.Fatal(s.Objects[0].Solid.Err())
		}
	})
}

func ExampleRead() {
	file, err := os.Open("testdata/hall.map")
	if err != nil {
		panic(err)
	}
	defer file.Close()
	level, err := quakemap.Read(file)
	if err != nil {
		panic(err)
	}
	solid, err := level.Solid(context.Background())
	if err != nil {
		panic(err)
	}
	start, _ := level.Entities[1].Vector("origin")
	fall := solid.TraceBox(start, start.Sub(geom.V(0, 0, 100)), geom.V(16, 16, 24))
	fmt.Printf("%s lands at height %.0f\n", level.Entities[1].Class(), fall.End.Z)
	// Output: info_player_start lands at height 24
}
