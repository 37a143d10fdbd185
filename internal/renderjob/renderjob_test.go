package renderjob

import (
	"bytes"
	"image"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

func ball() Spec {
	return Spec{
		Input: "-", Open: hewn.Options{Stdin: strings.NewReader("objects: [{sphere: {radius: 1}}]")},
		Options: render.Options{Picture: scene.Picture{Width: 100, Height: 200, Samples: 16}},
	}
}

func TestALargeMosaicIsDevelopedWithoutSeams(t *testing.T) {
	b, err := ball().Divide(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	b.Side = 32
	m := &mosaic{order: &b.order, results: make([][]byte, b.Tasks())}
	for i := range m.results {
		m.results[i], err = b.Perform(t.Context(), i)
		if err != nil {
			t.Fatal(err)
		}
	}
	want, _ := b.latest.Image(t.Context())
	got := image.NewNRGBA(want.Rect)
	if err := m.develop(t.Context(), b.latest, got, 50); err != nil || !bytes.Equal(got.Pix, want.Pix) {
		t.Errorf("the bands give another picture, or the error %v", err)
	}
}

func TestWhatCannotTravelIsRefused(t *testing.T) {
	for says, change := range map[string]func(*Spec){
		"FS":      func(s *Spec) { s.Open.FS = fstest.MapFS{} },
		"texture": func(s *Spec) { s.Options.Material = &material.Material{Texture: image.Black} },
		"frames":  func(s *Spec) { s.Frames = -1 },
		"layers":  func(s *Spec) { s.Layers = true },
		"second":  func(s *Spec) { s.FPS = 99 },
	} {
		s := ball()
		change(&s)
		if _, err := s.Divide(t.Context()); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: the error is %v", says, err)
		}
	}
}

func TestADamagedBundleIsRefused(t *testing.T) {
	b, err := ball().Divide(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for from, to := range map[string]string{`"Width":100`: `"Width":0`, `"Side":256`: `"Side":7`, `"Format":0`: `"Format":9`, `"Section":null`: `"Section":{"Axis":9}`} {
		if _, err := LoadBatch(t.Context(), bytes.Replace(b.Bundle, []byte(from), []byte(to), 1)); err == nil {
			t.Errorf("a bundle with %s is loaded", to)
		}
	}
}
