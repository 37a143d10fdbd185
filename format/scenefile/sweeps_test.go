package scenefile_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/scenefile"
)

func TestSweepKeys(t *testing.T) {
	plate := func(profile string) string { return "extrude: {height: 1, profile: " + profile + "}" }
	const square, cube = "{rectangle: {size: 2}}", "{box: {size: 2}}"
	for shape, want := range map[string]float64{
		"extrude: {height: 3, scale: [0, 1], profile: " + square + "}":                                    6,
		"revolve: {degrees: 180, segments: 2, profile: {polygon: [[0, 0], [3, 0], [0, 2]]}}":              6,
		"sweep: {path: [[0, 0, 0], [0, 0, 3]], scales: [1, 0], up: [1, 0, 0], profile: " + square + "}":   4,
		"hull: [" + cube + ", {box: {size: 2, center: [5, 0, 0]}}]":                                       28,
		"minkowski: [" + cube + ", " + cube + "]":                                                         64,
		plate("{circle: {radius: 1, segments: 4}, transform: [{scale: 3}]}"):                              18,
		plate("{difference: [{offset: {of: " + square + ", by: 1, join: mitre}}, " + square + "]}"):       12,
		plate("{union: [{projection: " + cube + "}, {rectangle: {size: [4, 1], center: [1, 0]}}]}"):       6,
		plate("{intersection: [{slice: {of: " + cube + ", z: 1}}, {polygon: [[0, 0], [5, 0], [0, 5]]}]}"): 1,
	} {
		s, err := scenefile.Read(t.Context(), strings.NewReader("objects: [{"+shape+"}]"), scenefile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		solid, err := csg.ToBrep(t.Context(), s.Union(0), csg.Options{})
		if err != nil || math.Abs(solid.Volume()-want) > 1e-9 {
			t.Errorf("%s: %v, want the volume %v", shape, err, want)
		}
	}
	for shape, want := range map[string]string{
		plate("{circel: {radius: 1}}"):                              `"circle"`,
		plate("{}"):                                                 "exactly one of",
		plate("{polygon: [[0, 0], [1, 1]]}"):                        "at least 3 corners",
		plate("{polygon: [[0, 0], [1, 1], [1, 2, 3]]}"):             "two numbers",
		plate("{circle: 1}"):                                        "a circle as a mapping",
		plate("{offset: {of: " + square + ", by: 1, join: miter}}"): `"mitre"`,
		"sweep: {path: [[0, 0, 0]], profile: " + square + "}":       "two different points",
	} {
		_, err := scenefile.Read(t.Context(), strings.NewReader("objects: [{"+shape+"}]"), scenefile.Options{})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), ":1:") {
			t.Errorf("%s: the error is %v, want a place and %s", shape, err, want)
		}
	}
}
