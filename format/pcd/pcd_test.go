package pcd

import (
	"reflect"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

const (
	start = "# .PCD v0.7\nVERSION .7\nFIELDS x y z label rgb\nSIZE 4 8 2 1 4\nTYPE F F I U F\nCOUNT 1 1 1 2 1\nWIDTH 1\nHEIGHT 2\nDATA "
	text  = start + "ascii\n1.5 0 -3 7 7 16711731\n1.5 0 4 7 7 2.10368e+06\n"

	x, y, z0, z1, label, rgb0, rgb1 = "\x00\x00\xc0\x3f", "\x00\x00\x00\x00\x00\x00\x00\x00", "\xfd\xff", "\x04\x00", "\x07\x07", "\x33\x00\xff\xff", "\x00\x66\x00\x00"

	plain = start + "binary\n" + x + y + z0 + label + rgb0 + x + y + z1 + label + rgb1
	// The second x refers to the first, and each byte of y to the one before.
	compressed = start + "binary_compressed\n\x1d\x00\x00\x00\x28\x00\x00\x00" + "\x03" + x + "\x40\x03" + "\x00\x00\xe0\x06\x00" + "\x0f" + z0 + z1 + label + label + rgb0 + rgb1
)

func TestRead(t *testing.T) {
	want := &geom.PointCloud{Points: []geom.Vec3{geom.V(1.5, 0, -3), geom.V(1.5, 0, 4)}, Colors: [][3]uint8{{255, 0, 51}, {0, 102, 0}}}
	files := meshtest.Resaved(text)
	files["binary"] = plain
	files["compressed"] = compressed
	for how, content := range files {
		file, warnings := meshtest.Open(t, content, input.Limits{}, nil)
		if got, err := Read(file); err != nil || !reflect.DeepEqual(got, want) || !strings.Contains((*warnings)[0], `field "label"`) {
			t.Errorf("%s: got %v, %v, %q", how, got, err, *warnings)
		}
	}
	got, err := Read(strings.NewReader("FIELDS normal_x normal_y normal_z x y z\nPOINTS 2\nDATA ascii\n0 0 0 nan nan nan\n0 2 0 1 2 3"))
	if want := (&geom.PointCloud{Points: []geom.Vec3{geom.V(1, 2, 3)}, Normals: []geom.Vec3{geom.V(0, 1, 0)}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestFaults(t *testing.T) {
	changed := func(from, to string) string { return strings.Replace(text, from, to, 1) }
	for content, want := range map[string]string{
		"": "a PCD header", text[:len(text)-15]: "cut short", plain[:len(plain)-1]: "holds 1", compressed[:len(compressed)-1]: "damaged",
		changed("SIZE 4", "SIZE 3"): "size 3", changed(" z ", " w "): "lack", changed("-3", "a"): `PCD:10:7: expected a number`,
		changed("ascii", "zip"): `found "zip"`, changed("WIDTH 1", "WIDTH 900000000"): "over the limit", changed("-3", "1 2"): "end of the line",
	} {
		if _, err := Read(strings.NewReader(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, not %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(text)
	f.Add(plain)
	f.Add(compressed)
	f.Fuzz(func(t *testing.T, content string) {
		if cloud, err := Read(strings.NewReader(content)); err == nil && cloud.Validate() != nil {
			t.Fatal(cloud.Validate())
		}
	})
}
