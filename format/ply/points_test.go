package ply

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

func TestPointsSurviveWriting(t *testing.T) {
	cloud := &geom.PointCloud{
		Points: []geom.Vec3{geom.V(0.1, 2, 3), geom.V(0.1, 2, 3)}, Colors: [][3]uint8{{1, 0, 1}, {200, 9, 0}}, Normals: []geom.Vec3{geom.V(0, 1, 0), {}},
	}
	for _, text := range []bool{false, true} {
		var file bytes.Buffer
		if err := WritePoints(&file, cloud, Options{Text: text}); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadPoints(&file); err != nil || !reflect.DeepEqual(got, cloud) {
			t.Errorf("got %v, %v", got, err)
		}
	}
}

func TestSplatsKeepTheirColour(t *testing.T) {
	names := strings.ReplaceAll(" x y z nx ny nz f_dc_0 f_dc_1 f_dc_2 opacity", " ", "\nproperty float ")
	file, warnings := meshtest.Open(t, "ply\nformat ascii 1.0\nelement vertex 1"+names+"\nend_header\n1 2 3 0 0 0 1.7725 -1.0635 -9 2\n", input.Limits{}, nil)
	want := &geom.PointCloud{Points: []geom.Vec3{geom.V(1, 2, 3)}, Colors: [][3]uint8{{255, 51, 0}}}
	if got, err := ReadPoints(file); err != nil || !reflect.DeepEqual(got, want) || len(*warnings) != 1 {
		t.Errorf("got %v, %v, %q", got, err, *warnings)
	}
}

func TestUnknownPropertiesAreNamed(t *testing.T) {
	names := strings.ReplaceAll(" x y z heat", " ", "\nproperty float ")
	file, warnings := meshtest.Open(t, "ply\nformat ascii 1.0\nelement vertex 1"+names+"\nend_header\n1 2 3 4\n", input.Limits{}, nil)
	if _, err := ReadPoints(file); err != nil || !strings.Contains(strings.Join(*warnings, ""), `"heat"`) {
		t.Errorf("got %v, %q", err, *warnings)
	}
}

func FuzzReadPoints(f *testing.F) {
	const properties = " 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\nend_header\n"
	f.Add([]byte("ply\nformat ascii" + properties + "1 2 3\nnan 0 0\n"))
	f.Add([]byte("ply\nformat binary_big_endian" + properties + "0123456789ab\x7f\xff\xff\xff01234567"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if cloud, err := ReadPoints(bytes.NewReader(data)); err == nil && cloud.Validate() != nil {
			t.Fatal(cloud.Validate())
		}
	})
}
