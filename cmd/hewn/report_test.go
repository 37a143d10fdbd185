package main

import (
	"math"
	"strings"
	"testing"
)

func TestMeasurePrintsATable(t *testing.T) {
	// Rotations that cancel leave rounding noise in every coordinate. The moments are m (b² + c²) / 12.
	block := tempFile(t, "block.scad", "rotate([17, 0, 0]) rotate([-47, 0, 0]) rotate([30, 0, 0]) translate([10, 0, 0]) cube([1, 2, 3], center = true);")
	const want = `volume     6
area       22
closed     yes
shells     1
genus      0
triangles  12

           x     y   z
min        9.5  -1  -1.5
max       10.5   1   1.5
size       1     2   3
centroid  10     0   0

inertia  x    y  z
x        6.5  0  0
y        0    5  0
z        0    0  2.5
`
	if got := runHewn(t, "measure", block).stdout; got != want {
		t.Errorf("got\n%s", got)
	}
	if got := runHewn(t, "slice", block, "--layers", "3").stdout; !strings.HasPrefix(got, "height  area  outline\n-1      2     6\n 0      2     6\n") {
		t.Errorf("got\n%s", got)
	}
}

func TestRoundingKeepsWhatMeansSomething(t *testing.T) {
	for want, c := range map[string][3]float64{
		"0":            {-1.421085472e-14, 84, 42},
		"3.141593":     {math.Pi, math.Pi, 0},
		"3.141593e-20": {math.Pi * 1e-20, math.Pi * 1e-20, 0},
		"314159265":    {math.Pi * 1e8, math.Pi * 1e8, 0},
		"1000000.001":  {1e6 + 0.001, 0.002, 1e6},
		"1e-09":        {1e-9, 1e-9, 1},
		"+Inf":         {math.Inf(1), math.Inf(1), 0},
	} {
		if got := rounded(c[0], c[1], c[2]); got != want {
			t.Errorf("%v gives %s, want %s", c, got, want)
		}
	}
}
