package render_test

import (
	"image"
	_ "image/gif"
	_ "image/jpeg"
	_ "image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

func TestSaveWritesWhatTheEndingNames(t *testing.T) {
	ball := scene.Of(csg.Sphere(geom.Vec3{}, 1).WithMaterial(&material.Material{Emission: material.RGB(1, 0, 0)}))
	ball.NoStudio = true
	options := render.Options{Picture: scene.Picture{Width: 40, Height: 30, Samples: 1}}
	for _, format := range []string{"png", "jpeg", "gif"} {
		name := filepath.Join(t.TempDir(), "ball."+format)
		if err := render.Save(t.Context(), name, ball, options); err != nil {
			t.Fatal(err)
		}
		file, err := os.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		picture, found, err := image.Decode(file)
		file.Close()
		if err != nil || found != format {
			t.Fatalf("%s is read as %q, with error %v", name, found, err)
		}
		middle, _, _, _ := picture.At(20, 15).RGBA()
		corner, _, _, _ := picture.At(0, 0).RGBA()
		if middle < 0xf000 || corner > 0x1000 {
			t.Errorf("%s has red %#x in the middle and %#x in the corner", name, middle, corner)
		}
	}
	if err := render.Save(t.Context(), filepath.Join(t.TempDir(), "ball.stl"), ball, options); err == nil {
		t.Error("a picture was saved as a mesh")
	}
}
