package texture

import (
	"errors"
	"reflect"
	"testing"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

// Each of these is meshtest.Picture.
const (
	plainTGA  = "\x00\x00\x02\x00\x00\x00\x00\x00\x00\x00\x00\x00\x02\x00\x01\x00\x18\x00" + "\x00\x00\xff\x00\xff\x00"
	packedTGA = "\x01\x00\x0a\x00\x00\x00\x00\x00\x00\x00\x00\x00\x02\x00\x01\x00\x20\x30" + "x" + "\x80\x00\xff\x00\x00\x00\x00\x00\xff\x00"
)

func TestDecodeTGA(t *testing.T) {
	for _, content := range []string{plainTGA, packedTGA} {
		file, _ := meshtest.Open(t, content, input.Limits{}, nil)
		if got, err := Decode(file); err != nil || !reflect.DeepEqual(got, meshtest.Picture()) {
			t.Errorf("%q gives %v, %v", content, got, err)
		}
		file, _ = meshtest.Open(t, content[:len(content)-1], input.Limits{}, nil)
		if _, err := Decode(file); err == nil {
			t.Errorf("%q is read without its last byte", content)
		}
	}
}

func TestLoad(t *testing.T) {
	files := map[string]string{"a.png": meshtest.PNG(), "b.png": "not an image"}
	model, warnings := meshtest.Open(t, "", input.Limits{}, files)
	cache := Cache{}
	first, _ := cache.Load(model, 1, "a.png")
	second, _ := cache.Load(model, 2, "a.png")
	if broken, err := cache.Load(model, 3, "b.png"); first == nil || first != second || broken != nil || err != nil || len(*warnings) != 1 {
		t.Errorf("got %p, %p, %v, %v and warnings %q", first, second, broken, err, *warnings)
	}
	model, _ = meshtest.Open(t, "", input.Limits{Pixels: 1}, files)
	if _, err := (Cache{}).Load(model, 1, "a.png"); !errors.Is(err, input.ErrLimit) {
		t.Errorf("past the limit, got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(plainTGA)
	f.Add(packedTGA)
	for _, content := range elevations() {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		file, _ := meshtest.Open(t, content, meshtest.SmallLimits, nil)
		if picture, err := Decode(file); err == nil && picture.Bounds().Dx()*picture.Bounds().Dy() > meshtest.SmallLimits.Pixels {
			t.Fatalf("an image of %v passes the limit", picture.Bounds())
		}
	})
}
