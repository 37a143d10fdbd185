package scad_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad"
)

func TestErrorShowsLineAndCalls(t *testing.T) {
	o := run(t, "use <gear.scad>\nmodule train(n) if (n) train(n - 1); else gear(0);\ntrain(3);",
		files("gear.scad", "module gear(teeth) {\n\t/* é */ assert(teeth > 3, str(teeth, \" teeth\"));\n}"))
	want := `gear.scad:2:10: assertion failed: 0 teeth
    /* é */ assert(teeth > 3, str(teeth, " teeth"));
            ^
    in gear, called at model.scad:2
    in train, called at model.scad:2 (3 times)
    in train, called at model.scad:3`
	if _, placed := errors.AsType[*input.Error](o.err); !placed || o.err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", o.err, want)
	}
}

func TestErrorShowsTailCall(t *testing.T) {
	o := run(t, "function inner() = assert(false);\nfunction outer() = inner();\nx = outer();", scad.Options{})
	if want := "in inner, called at model.scad:2\n    in outer, called at model.scad:3"; o.err == nil || !strings.HasSuffix(o.err.Error(), want) {
		t.Errorf("got %v", o.err)
	}
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		"a = 1\nb = 2;":                      "2:1: expected ';' but found 'b'",
		"cube(1)":                            "1:8: expected ';' but found the end of the file",
		"cube([1 2]);":                       "1:9: expected ',' or ']' but found '2'",
		"module m() {\ncube();":              "1:12: this '{' is never closed",
		"x = \"abc;":                         "1:5: this string is never closed",
		"/* note":                            "1:1: this comment is never closed",
		"include <a.scad\n":                  "1:1: the file name after 'include' is never closed",
		"größe = 1;":                         "1:3: the character 'ö'",
		"x = for (i = [1]) i;":               "1:5: for, if and each can only make the items of a list",
		"x = 1 + (each [1]);":                "1:10: for, if and each",
		"assert(1 > 2);":                     "1:1: assertion failed: (1 > 2)",
		strings.Repeat("{", 2e4):             "nested more than",
		"x = " + strings.Repeat("(", 1e6):    "nested more than",
		"x = " + strings.Repeat("-", 1e6):    "nested more than",
		"x = 1" + strings.Repeat("+1", 1e6):  "nested more than",
		"x = a" + strings.Repeat("[0]", 1e6): "nested more than",
		strings.Repeat("union()", 1e5) + ";": "nested more than",
	} {
		if o := run(t, text, scad.Options{}); o.err == nil || !strings.Contains(o.err.Error(), want) || len(o.err.Error()) > 400 {
			t.Errorf("%.40q gave %.500v, want %q", text, o.err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"echo(width);":                    "1:6: the variable width is not defined",
		"x = area(1);":                    "the function area is not defined",
		"qube();":                         "the module qube is not defined",
		"x = 1 + \"a\";":                  `1 + "a" is undefined`,
		"circle(radius = 2);":             "circle has no parameter named radius",
		"cube() sphere();":                "is a semicolon missing?",
		"a = 1;\na = 2;":                  "a was assigned on line 1",
		"cube(); square();":               "2D where 3D is needed",
		"color(\"gren\") cube();":         "green",
		"cube($material = \"stel\");":     "steel",
		"import(\"gone.stl\");":           "gone.stl",
		"rotate([0, 0, 0/0]) cube();":     "not finite",
		"polygon([[0, 0], [1], [1, 1]]);": "point 1 is [1]",
		"rotate_extrude() circle();":      "one side of the Y axis",
		"$vpd = \"far\";":                 "$vpd cannot be",
	} {
		if o := mustRun(t, text, scad.Options{}); !strings.Contains(o.warnings, want) {
			t.Errorf("%s warned %q, want %q", text, o.warnings, want)
		}
	}
}

// runWithin runs a model under the given limits.
func runWithin(ctx context.Context, text string, limits input.Limits, others fstest.MapFS) error {
	file, err := input.Read("model.scad", strings.NewReader(text), input.Options{FS: others, Limits: limits})
	if err != nil {
		return err
	}
	_, err = scad.Read(ctx, file, scad.Options{})
	return err
}

func TestRunawayModelsEnd(t *testing.T) {
	others := fstest.MapFS{
		"a.scad": {Data: []byte("use <b.scad>\nx = g(); function f() = x;")},
		"b.scad": {Data: []byte("use <a.scad>\ny = f(); function g() = y;")},
	}
	limits := input.Limits{Recursion: 2000, Elements: 100_000, Nodes: 50_000, Steps: 1_200_000, Triangles: 100_000}
	for _, text := range []string{
		"module m() { m(); } m();",
		"module m() translate([1, 0]) m() children(); m();",
		"function f(n) = 1 + f(n + 1); x = f(0);",
		"function f(n) = f(n + 1); x = f(0);",
		"function f(n = f()) = n; x = f();",
		"function f(n) = " + strings.Repeat("[", 3000) + "f(n)" + strings.Repeat("]", 3000) + "; x = f(0);",
		"use <a.scad>\nx = f();",
		"function f(v) = f(concat(v, v)); x = f([1]);",
		"function f(v) = f([each v, each v]); x = f([1]);",
		"function f(s) = f(str(s, s)); x = f(\"a\");",
		"function f(n, v) = n ? f(n - 1, [v, v]) : v; echo(f(100, 1));",
		"function f(n, v) = n ? f(n - 1, [v, v]) : v; x = f(100, 1) == f(100, 1);",
		"function f(n, v) = n ? f(n - 1, [v]) : v; x = -f(30000, 1);",
		"function f(n) = n ? f(n - 1) + f(n - 1) : 0; x = f(99);",
		"x = [for (i = 0; true; i = i) if (false) 1];",
		"x = [for (i = [0:9999], j = [0:9999]) 1];",
		"x = rands(0, 1, 1e12);",
		"for (i = [0:9999], j = [0:9999]) cube();",
		"module t(n) if (n) for (x = [0, 2^n]) translate([x, 0]) t(n - 1); else square(); t(50);",
		"module t(n) if (n) for (x = [0, 2^n]) translate([x, 0]) t(n - 1); else cube(); projection() t(50);",
		"sphere(1, $fn = 1e9);",
		"circle(1, $fn = 1e300);",
		"linear_extrude(1, twist = 1e15) square();",
		"text(\"o\", $fn = 1e8);",
	} {
		if err := runWithin(t.Context(), text, limits, others); !errors.Is(err, input.ErrLimit) || len(err.Error()) > 2000 {
			t.Errorf("%.80s gave %.300v", text, err)
		}
	}
}

func TestIncludesThatDoubleEnd(t *testing.T) {
	others := fstest.MapFS{}
	for i := range 40 {
		others[fmt.Sprint(i)] = &fstest.MapFile{Data: fmt.Appendf(nil, "include <%d>\ninclude <%[1]d>\n", i+1)}
	}
	others["40"] = &fstest.MapFile{}
	if err := runWithin(t.Context(), "include <0>", input.Limits{}, others); err == nil {
		t.Error("no error")
	}
}

func TestFilesAreConfined(t *testing.T) {
	for _, text := range []string{"include <../secret.scad>", "use <../secret.scad>", `import("../secret.stl");`, `x = dxf_dim("../secret.dxf");`} {
		if o := run(t, text, files()); !errors.Is(o.err, input.ErrOutside) {
			t.Errorf("%s gave %v", text, o.err)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := scad.Read(ctx, strings.NewReader("echo(); x = 1; for (i = [0:9e5], j = [0:9e5]) if (false) cube();"),
		scad.Options{Echo: func(string) { cancel() }})
	cancel()
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		`function f(n, v = [1, 2]) = n > 0 ? f(n - 1, concat(v, n)) : let(g = function(x) x * v) g(2); echo(f(3));`,
		`module m(r = 1) { $a = r; for (i = [0:$children - 1]) translate([i, 0, 0]) children(i); } m() { %cube(); !sphere($fn = 5); }`,
		`linear_extrude(2, twist = 9, scale = [1, 0]) offset(1) difference() { square(5); polygon([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]]); }`,
		`color("#f00") rotate(9, [1, 1]) polyhedron([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], [[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]]);`,
		`echo([for (a = 0; a < 2; a = a + 1) each "é\u0041"], search("a", [["a"]], 0), lookup(1, [[0, 1]]), chr([65:70]), rands(0, 1, 2, 3));`,
		`assign(a = 1) if (a) rotate_extrude(angle = 90) mirror([1, 0]) circle(); else intersection_for(i = [1, 2]) multmatrix([[i]]) cylinder(1, 2, 0);`,
	} {
		f.Add(seed)
	}
	limits := input.Limits{Recursion: 200, Elements: 5000, Nodes: 200, Steps: 20_000, Triangles: 10_000}
	f.Fuzz(func(t *testing.T, text string) {
		err := runWithin(t.Context(), text, limits, fstest.MapFS{})
		if _, placed := errors.AsType[*input.Error](err); err != nil && !placed {
			t.Errorf("the error has no place: %v", err)
		}
	})
}
