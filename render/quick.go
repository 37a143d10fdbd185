package render

import (
	"context"
	"image"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render/internal/denoise"
	"github.com/hewn3d/hewn/scene"
)

// The quick picture is what direct mode makes when nothing says how many samples to take. It samples
// what pixels see, their shading and their soft shadows each at the rate that it needs:
//
//	coverage.go     Tiles in which no object can show are left to the backdrop.
//	quickground.go  The studio's ground is a picture of its own, with a pixel for every few.
//	gbuffer.go      One ray finds what the centre of each pixel sees. It is shaded as if no soft light were hidden.
//	visibility.go   How much of each soft light a pixel sees is sampled in an interleaved pattern, again where
//	                that changes quickly, and filtered along the surface. Shading times visibility is the
//	                ratio estimator of Heitz, Hill and McGuire (2018), so highlights and textures stay sharp.
//	edges.go        Neighbours, and one more ray in each pixel, tell where the centre does not speak for all of it.
//	supersample.go  Those pixels get 4 or 16 samples, of which those on one surface share their shading, as in
//	                multisampling. Mirrors, metal and glass are sampled in full there, and denoised.
//
// Each step of a pixel depends only on the pixels near it, in a fixed grid of tiles.

// quick is what a renderer knows beforehand about its quick pictures.
type quick struct {
	// lights are the soft ones. The studio's sky comes last.
	lights     []softLight
	lightOfSun []int
	// channels is the number of a light's visibilities: three where glass may tint it, and otherwise one.
	channels int
	// hardShadows is set if some light has no size.
	hardShadows bool
	// bounds holds the box around each object.
	bounds []geom.Box
}

// Beyond these, a quick picture gains too little.
const (
	mostSoftLights = 4
	mostOutline    = 8
)

// planQuick returns nil unless the picture can be a quick one. Blur, whether by the lens or by motion,
// and the light of a panorama need many samples everywhere.
func (r *Renderer) planQuick(s *scene.Scene) *quick {
	o, lights := &r.options, &r.moments[0].lights
	if o.Mode != scene.Direct || o.NoDenoise && r.noisy || o.Noise > 0 || o.Outline > mostOutline ||
		len(r.moments) > 1 || r.lens.radius > 0 || lights.Panorama != nil {
		return nil
	}
	q := &quick{lightOfSun: make([]int, len(lights.Suns)), channels: 1, hardShadows: len(lights.Points) > 0}
	for i := range lights.Suns {
		sun := &lights.Suns[i]
		switch {
		case sun.Depth == 0:
			q.hardShadows = true
		case len(q.lights) == mostSoftLights:
			return nil
		case !sun.Faint:
			q.lightOfSun[i] = len(q.lights)
			q.lights = append(q.lights, newSoftLight(sun, o.Seed<<3+uint64(len(q.lights))))
		}
	}
	if r.studio {
		q.lights = append(q.lights, newSoftLight(nil, o.Seed<<3+uint64(len(q.lights))))
	}
	if r.seeThrough {
		q.channels = 3
	}
	for _, solid := range s.Solids(o.Time + o.Shutter/2) {
		q.bounds = append(q.bounds, solid.Bounds())
	}
	return q
}

// quickScratch is the part of a wave that only quick pictures use.
type quickScratch struct {
	// deferred holds, by sample and soft light, what that light would add if nothing hid it.
	deferred   []rgba
	visibility visibilityQueue
	window     *window
	refiner    *refiner
}

// quickPicture is a region of a quick picture while it is being made.
type quickPicture struct {
	*gBuffer
	canvas   *image.NRGBA
	finished func(image.Rectangle)
	coverage coverage
	ground   *groundPicture
}

// quickMargin is how far around a region is traced. The denoiser reaches into the next ring of tiles, and
// all the steps before it into one more.
const quickMargin = 2 * denoise.Tile

// fillQuickly is fill for a quick picture.
func (r *Renderer) fillQuickly(ctx context.Context, canvas *image.NRGBA, finished func(image.Rectangle)) error {
	if canvas.Rect.Empty() {
		return ctx.Err()
	}
	own := newTiling(canvas.Rect, r.Bounds(), denoise.Tile).area
	near, all := own.Inset(-denoise.Tile), own.Inset(-quickMargin)
	ground, err := r.newGroundPicture(ctx, all)
	if err != nil {
		return err
	}
	p := &quickPicture{r.newGBuffer(all, 1, 1), canvas, finished, r.findCoverage(all), ground}
	return p.run(ctx, r.options.Progress, []stage{
		{all, p.shadeCentres}, {all, p.refineVisibility}, {all, p.finishCentres}, {all, p.findEdges},
		{near, p.supersample}, {own, p.develop},
	})
}

// finishCentres gives the centres of a tile's pixels their colours.
func (p *quickPicture) finishCentres(w *wave, tile image.Rectangle) {
	t := p.tileAt(tile.Min)
	if t == nil {
		return
	}
	p.applyVisibility(w, tile)
	eachIn(tile, tile.Min, func(x, y, i int) {
		if s := &t.surfaces[i]; s.kind == onPlain && s.object == theGround {
			color, own := p.ground.at(geom.V2(float64(x)+0.5, float64(y)+0.5))
			t.colors[i] = color.toward(t.colors[i], own)
		}
	})
}

// develop finishes the pixels of a tile that supersample has left.
func (p *quickPicture) develop(w *wave, tile image.Rectangle) {
	switch t := p.tileAt(tile.Min); {
	case t == nil:
		p.ground.paint(p.canvas, tile.Intersect(p.canvas.Rect))
	case t.hasTraced:
		p.denoiseTraced(w, tile, t)
	}
	p.finished(tile)
}
