package scad_test

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scad"
)

// outcome is all that a run gives.
type outcome struct {
	*scad.Model
	echoes, warnings string // joined by "; "
	err              error
}

func run(t *testing.T, text string, options scad.Options) (o outcome) {
	t.Helper()
	var echoes, warnings []string
	options.Echo = func(line string) { echoes = append(echoes, strings.TrimPrefix(line, "ECHO: ")) }
	options.Warn = func(warning error) { warnings = append(warnings, warning.Error()) }
	o.Model, o.err = scad.Read(t.Context(), strings.NewReader(text), options)
	o.echoes, o.warnings = strings.Join(echoes, "; "), strings.Join(warnings, "; ")
	return o
}

func mustRun(t *testing.T, text string, options scad.Options) outcome {
	t.Helper()
	o := run(t, text, options)
	if o.err != nil {
		t.Fatalf("%s\n%v", text, o.err)
	}
	return o
}

// files returns options with the given names and contents.
func files(pairs ...string) scad.Options {
	all := fstest.MapFS{}
	for i := 0; i < len(pairs); i += 2 {
		all[pairs[i]] = &fstest.MapFile{Data: []byte(pairs[i+1])}
	}
	return scad.Options{Files: all}
}

// checkEchoes runs each model, and compares what it echoes.
func checkEchoes(t *testing.T, options scad.Options, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		if got := mustRun(t, c[0], options).echoes; got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func meshOf(t *testing.T, s csg.Solid) *geom.Mesh {
	t.Helper()
	solid, err := csg.ToBrep(t.Context(), s, csg.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return solid.Mesh()
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

// polygonArea is that of a regular polygon with the given circumradius.
func polygonArea(sides, radius float64) float64 {
	return sides / 2 * radius * radius * math.Sin(2*math.Pi/sides)
}
