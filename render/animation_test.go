package render_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/gif"
	"log"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

func ExampleTurntable() {
	s := scene.Of(csg.Sphere(geom.V(0, 0, 0), 1), csg.Sphere(geom.V(2, 0, 0), 0.5))
	var file bytes.Buffer // without a writer, the named file is made
	options := render.Options{Picture: scene.Picture{Width: 64, Height: 48}}
	if err := render.Turntable(s, 6, 0).Save(context.Background(), "spin.gif", options, render.SaveOptions{Writer: &file}); err != nil {
		log.Fatal(err)
	}
	spin, err := gif.DecodeAll(&file)
	fmt.Println(len(spin.Image), "frames", err)
	// Output: 6 frames <nil>
}

// A long render is done in sittings. The checkpoint is there for as long as the picture is unfinished.
func ExampleRenderer_Save() {
	dir, err := os.MkdirTemp("", "hewn")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	ctx := context.Background()
	r, err := render.New(ctx, scene.Of(csg.Sphere(geom.V(0, 0, 0), 1)), render.Options{
		Picture: scene.Picture{Width: 32, Height: 24, Mode: scene.Path, Samples: 64},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, budget := range []time.Duration{time.Nanosecond, time.Hour} {
		sitting := render.SaveOptions{Budget: budget, Checkpoint: filepath.Join(dir, "progress"), Fingerprint: "a ball"}
		if err := r.Save(ctx, filepath.Join(dir, "ball.exr"), sitting); err != nil {
			log.Fatal(err)
		}
		_, err := os.Stat(sitting.Checkpoint)
		fmt.Println("finished:", errors.Is(err, os.ErrNotExist))
	}
	// Output:
	// finished: false
	// finished: true
}

func ballAt(x float64) *scene.Scene { return scene.Of(csg.Sphere(geom.V(x, 0, 0), 1)) }

func TestAnimationsHaveTheirTimesAndRoom(t *testing.T) {
	s := ballAt(0)
	if f := render.Motion(s, 5).Frames; len(f) != 5 || f[0].Time != 0 || f[4].Time != 1 {
		t.Errorf("the motion is %v", f)
	}
	if f := render.Turntable(s, 4, 0).Frames; len(f) != 4 || f[3].Time != 0.75 || !s.Objects[0].Motion.IsZero() {
		t.Errorf("the turntable is %v, and leaves the scene as %v", f, s.Objects)
	}
	if room := render.Sequence(s, ballAt(5)).Room; room == nil || room.Min.X > -1 || room.Max.X < 6 {
		t.Errorf("the room is %v", room)
	}
}

func TestSavingRefusesWhatItCannotDo(t *testing.T) {
	dir, small := t.TempDir(), render.Options{Picture: scene.Picture{Width: 8, Height: 8, Samples: 64, Mode: scene.Path}}
	name, two := filepath.Join(dir, "a.gif"), render.Motion(ballAt(0), 2)
	wide, narrow := ballAt(0), ballAt(0)
	wide.Picture.Width, narrow.Picture.Width = 8, 4
	for fault, err := range map[string]error{
		"no frames":      render.Motion(wide, 0).Save(t.Context(), name, small, render.SaveOptions{}),
		"a checkpoint":   two.Save(t.Context(), name, small, render.SaveOptions{Checkpoint: name}),
		"layers":         two.Save(t.Context(), name, small, render.SaveOptions{Layers: true}),
		"a rate":         render.Animation{Frames: two.Frames, FPS: -1}.Save(t.Context(), name, small, render.SaveOptions{}),
		"unequal frames": render.Sequence(wide, narrow).Save(t.Context(), name, render.Options{}, render.SaveOptions{}),
	} {
		if left, _ := os.ReadDir(dir); err == nil || len(left) > 0 {
			t.Errorf("%s gives %v, and leaves %v", fault, err, left)
		}
	}
	for i, c := range []struct {
		seed        uint64
		fingerprint string
		accepted    bool
	}{{0, "a", true}, {1, "a", false}, {0, "b", false}, {0, "a", true}} {
		small.Seed = c.seed
		r, err := render.New(t.Context(), wide, small)
		if err == nil {
			err = r.Save(t.Context(), name, render.SaveOptions{Budget: 1, Checkpoint: name + ".state", Fingerprint: c.fingerprint})
		}
		if (err == nil) != c.accepted {
			t.Errorf("sitting %d gives %v", i, err)
		}
	}
}

func TestZerosOverrideWhenTheyAreMeant(t *testing.T) {
	s := ballAt(0)
	s.Picture = scene.Picture{Exposure: 2, Mode: scene.Path}
	for meant, want := range map[bool][2]float64{false: {2, 0.01}, true: {0, 0}} {
		r, err := render.New(t.Context(), s, render.Options{HasExposure: meant, HasNoise: meant})
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]float64{r.Options().Exposure, r.Options().Noise}; got != want {
			t.Errorf("the exposure and noise are %v, want %v", got, want)
		}
	}
}
