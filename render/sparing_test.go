package render

import (
	"bytes"
	"testing"

	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

func TestPathModeSparesRaysAndKeepsItsQuality(t *testing.T) {
	for _, name := range []string{"clay", "glass"} {
		s := scene.Of(drilledBlock().WithMaterial(material.Named(name)))
		options := sized(64, 48, scene.Path, 0)
		sparing, thorough := must(New(t.Context(), s, options))(t), must(New(t.Context(), s, options))(t)
		picture := must(sparing.Image(t.Context()))(t)
		film := must(thorough.NewFilm(thorough.Bounds()))(t)
		if err := thorough.Expose(t.Context(), film, 128); err != nil {
			t.Fatal(err)
		}
		options.Samples, options.Seed = 384, 1
		reference := imageOf(t, s, options)
		apart, ofFilm := levelsApart(picture, reference), levelsApart(must(thorough.Develop(t.Context(), film))(t), reference)
		if apart > 1.25*ofFilm+0.3 || sparing.Rays() > thorough.Rays()*9/10 {
			t.Errorf("%s: %.2f levels off with %d rays, and a whole film %.2f with %d", name, apart, sparing.Rays(), ofFilm, thorough.Rays())
		}
	}
}

func TestAFilmThatExpectsDenoisingResumesToThePicture(t *testing.T) {
	r := must(New(t.Context(), scene.Of(drilledBlock()), sized(50, 40, scene.Path, 0)))(t)
	var stored []byte
	var film *Film
	for _, samples := range []int{1, 20, 70, 128} {
		film = must(r.NewFilm(r.Bounds()))(t)
		film.ExpectDenoising()
		if stored != nil {
			if err := film.UnmarshalBinary(stored); err != nil {
				t.Fatal(err)
			}
		}
		if err := r.Expose(t.Context(), film, samples); err != nil {
			t.Fatal(err)
		}
		stored = must(film.MarshalBinary())(t)
	}
	if !film.Done() || !bytes.Equal(must(r.Develop(t.Context(), film))(t).Pix, must(r.Image(t.Context()))(t).Pix) {
		t.Errorf("the film differs from the picture; done: %t", film.Done())
	}
}
