package las

import (
	"encoding/binary"
	"reflect"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

// sample returns a file of two points and a withheld one, at the offsets that the specification gives.
func sample(minor, format uint8, stride, colorAt int, white uint16) string {
	const start = 400
	data := make([]byte, start+3*stride)
	copy(data, "LASF")
	fields := map[int]any{
		24: [2]uint8{1, minor}, 94: uint16(375), 96: uint32(start), 104: format, 105: uint16(stride), 107: uint32(3),
		131: [6]float64{0.01, 0.01, 0.001, 500000, 4000000, 0}, start: [3]int32{123, -7, 1100}, start + 2*stride + 15: uint8(128),
	}
	if format >= 6 {
		delete(fields, 107)
		fields[247] = uint64(3)
		fields[start+2*stride+15] = uint8(4)
	}
	if colorAt > 0 {
		fields[start+colorAt] = [3]uint16{white, 0, white / 5}
	}
	for at, value := range fields {
		_, _ = binary.Encode(data[at:], binary.LittleEndian, value)
	}
	return string(data)
}

var (
	colors  = [][3]uint8{{255, 0, 51}, {}}
	samples = map[string][][3]uint8{
		sample(1, 0, 20, 0, 0): nil, sample(2, 2, 26, 20, 255): colors, sample(2, 3, 40, 28, 65535): colors,
		sample(3, 5, 63, 28, 0): nil, sample(4, 6, 30, 0, 0): nil, sample(4, 7, 36, 30, 65535): colors,
	}
)

func TestRead(t *testing.T) {
	for content, colors := range samples {
		file, warnings := meshtest.Open(t, content, input.Limits{}, nil)
		want := &geom.PointCloud{Points: []geom.Vec3{geom.V(500001.23, 3999999.93, 1.1), geom.V(500000, 4000000, 0)}, Colors: colors}
		if got, err := Read(file); err != nil || !reflect.DeepEqual(got, want) || !strings.Contains((*warnings)[0], "1 of 3 points") {
			t.Errorf("format %d: got %v, %v, %q", content[104], got, err, *warnings)
		}
	}
}

func TestFaults(t *testing.T) {
	good := sample(2, 0, 20, 0, 0)
	for content, want := range map[string]string{
		"ply": "not a LAS file", good[:100]: "cut short", good[:len(good)-1]: "promises 3 points, but holds 2", good: "over the limit",
		sample(2, 131, 34, 0, 0): "LAZ file", sample(4, 11, 70, 0, 0): "format 11", sample(2, 3, 20, 0, 0): "damaged",
	} {
		file, _ := meshtest.Open(t, content, input.Limits{Triangles: 2}, nil)
		if _, err := Read(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, not %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for content := range samples {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if cloud, err := Read(strings.NewReader(content)); err == nil && cloud.Validate() != nil {
			t.Fatal(cloud.Validate())
		}
	})
}
