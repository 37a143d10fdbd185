package ply

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/hewn3d/hewn/geom"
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
