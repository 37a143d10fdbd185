package render

import (
	"image"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/denoise"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

const (
	// A pixel that its centre does not speak for has coarseSamples or fineSamples.
	coarseSamples, fineSamples = 4, 16
	// noisyContrast is to the noise of a traced surface, which the denoiser takes care of, what
	// sharpContrast is to an edge.
	noisyContrast = 70
	// roughVariance is added to that of a rough reflection, whose few samples often agree by chance.
	roughVariance = 2e-3
	// tracedWeight is the most that a pixel weighs in the denoiser, in samples.
	tracedWeight = 9
	// ownRays is the number of rays toward a soft light from a sample that has no neighbour to ask.
	ownRays = 4
)

// sampledPixel holds sums over the samples of a pixel of a quick picture.
type sampledPixel struct {
	// front and back are those that have no noise: on objects, and on the backdrop.
	front, back rgba
	// traced holds the others in its front layer.
	traced               pixel
	samples, backSamples float32
}

// fragment is a point that is shaded for all the samples of a pixel that lie on its surface.
type fragment struct {
	surface
	x, y, sample int
}

// refiner is a wave's room for supersampling a tile.
type refiner struct {
	pixels [tileArea]sampledPixel
	// wanted is the number of samples that each pixel is to have.
	wanted [tileArea]uint8
	flags  [tileArea]edgeFlags
	list   []int

	fragments []fragment
	// shared holds, by sample, the fragment whose colour it takes, or else -1 for the pixel's centre or
	// -2 for the backdrop.
	shared  []int32
	visible []float32
}

const sharesCentre, sharesBackdrop = -1, -2

// supersample samples the pixels of a tile that are on edges, and develops the tile unless it needs denoising.
func (p *quickPicture) supersample(w *wave, tile image.Rectangle) {
	t := p.tileAt(tile.Min)
	if t == nil {
		return
	}
	f := w.ownRefiner()
	p.chooseSamples(f, tile, t)
	w.keepsFeatures = slices.ContainsFunc(t.surfaces[:], func(s surface) bool { return s.kind == onTraced })
	// Sampling a pixel may call for more samples, in it or around it.
	for busy := true; busy; {
		busy = false
		for _, samples := range [3][2]int{{0, coarseSamples}, {0, fineSamples}, {coarseSamples, fineSamples}} {
			f.list = f.list[:0]
			for _, at := range &packetOrder {
				if i := at.index(); int(f.wanted[i]) == samples[1] && int(f.pixels[i].samples) == samples[0] {
					f.list = append(f.list, i)
				}
			}
			for part := range slices.Chunk(f.list, 2*tileArea/(samples[1]-samples[0])) {
				p.samplePixels(w, tile, t, part, samples[0], samples[1])
				busy = true
			}
		}
	}
	if t.hasTraced {
		if t.traced == nil {
			t.traced = new([tileArea]sampledPixel)
		}
		*t.traced = f.pixels
		return
	}
	p.developTile(tile, t, &f.pixels)
}

// chooseSamples sets the flags and the wanted samples of a tile's pixels, from its own flags and those around it.
func (p *quickPicture) chooseSamples(f *refiner, tile image.Rectangle, t *gTile) {
	const thinReach = 2
	clear(f.pixels[:])
	clear(f.wanted[:])
	f.flags = t.edges
	eachIn(tile, tile.Min, func(_, _, i int) {
		if f.flags[i]&onSharpEdge != 0 {
			f.wanted[i] = fineSamples
		} else if f.flags[i]&onEdge != 0 {
			f.wanted[i] = coarseSamples
		}
	})
	spreading, reach := onThinFeature, thinReach
	if p.r.options.Outline > 0 {
		spreading, reach = onBreak, max(reach, int(math.Ceil(outlineReach*p.r.options.Outline)))
	}
	p.around(tile, reach, func(other *gTile, part image.Rectangle) {
		eachIn(part, part.Min, func(x, y, _ int) {
			if other.edges[indexInTile(x, y)]&spreading != 0 {
				f.wantAround(tile, x, y, reach)
			}
		})
	})
}

// wantAround asks for all the samples of a tile's pixels that are within reach of one.
func (f *refiner) wantAround(tile image.Rectangle, x, y, reach int) {
	eachIn(image.Rect(x, y, x+1, y+1).Inset(-reach).Intersect(tile), tile.Min, func(_, _, i int) { f.wanted[i] = fineSamples })
}

// samplePixels adds the samples from up to to of some pixels of a tile.
func (p *quickPicture) samplePixels(w *wave, tile image.Rectangle, t *gTile, pixels []int, from, to int) {
	f, count := w.refiner, to-from
	w.resetDeferred(len(pixels) * count)
	n := 0
	for _, i := range pixels {
		corner := geom.V2(float64(tile.Min.X+i%denoise.Tile), float64(tile.Min.Y+i/denoise.Tile))
		for _, offset := range subpixels[from:to] {
			w.places[n] = corner.Add(offset)
			p.r.lens.generateRay(&w.rays[n], w.places[n].X, w.places[n].Y)
			n++
		}
	}
	w.cast(w.rays)

	f.fragments, f.shared = f.fragments[:0], resize(f.shared, n)
	for k, i := range pixels {
		p.shadePixel(w, t, tile.Min.X+i%denoise.Tile, tile.Min.Y+i/denoise.Tile, k*count, from, to)
	}
	w.followPaths()
	p.lightFragments(w)
	for j := range f.fragments {
		if n := f.fragments[j].sample; f.fragments[j].isGround() {
			color, own := p.ground.at(w.places[n])
			w.samples[n] = color.toward(w.samples[n].narrow(), own).widen()
		}
	}
	for n, shared := range f.shared {
		switch {
		case shared == sharesCentre:
			w.samples[n] = t.colors[pixels[n/count]].widen()
		case shared >= 0:
			w.samples[n] = w.samples[f.fragments[shared].sample]
		}
	}
	if p.r.options.Outline > 0 {
		w.drawOutlines()
	}
	for k, i := range pixels {
		p.addSamples(w, tile, t, i, k*count, count)
	}
}

func (c rgba) widen() sample {
	return sample{material.RGB(float64(c.r), float64(c.g), float64(c.b)), float64(c.a)}
}

// shadePixel shades the samples from up to to of a pixel, which start at first in the wave.
func (p *quickPicture) shadePixel(w *wave, t *gTile, x, y, first, from, to int) {
	const leastCosine = 0.97
	f, i := w.refiner, indexInTile(x, y)
	centre, own := &t.surfaces[i], len(f.fragments)
	shares := f.flags[i]&onShadingEdge == 0 && !p.r.quick.hardShadows
	var s shadingPoint
	for k := from; k < to; k++ {
		n := first + k - from
		hit := &w.hits[n]
		if p.r.options.Outline > 0 || hit.Found() && !w.shader(hit.Material).plain {
			// The first samples are spread well over the pixels around too, since most have no others.
			if k < coarseSamples {
				w.sequences[n] = sampling.Pixel(x, y, coarseSamples, p.r.options.Seed).Sample(k)
			} else {
				w.sequences[n] = sampling.Pixel(x, y, fineSamples, ^p.r.options.Seed).Sample(k)
			}
		}
		if !hit.Found() {
			if color, own := p.ground.at(w.places[n]); own == 0 {
				w.samples[n], f.shared[n] = color.widen(), sharesBackdrop
				continue
			}
		}
		if shares && (!hit.Found() || w.shader(hit.Material).isUniform(w.r)) {
			if centre.kind == onPlain && w.isOn(centre, hit, leastCosine) {
				f.shared[n] = sharesCentre
				continue
			}
			shared := own
			for shared < len(f.fragments) && !w.isOn(&f.fragments[shared].surface, hit, leastCosine) {
				shared++
			}
			if shared < len(f.fragments) {
				f.shared[n] = int32(shared)
				continue
			}
		}
		f.shared[n] = int32(len(f.fragments))
		f.fragments = append(f.fragments, fragment{x: x, y: y, sample: n})
		w.shadeFirst(&s, n, &f.fragments[f.shared[n]].surface, true)
	}
}

// isUniform reports whether points of a surface that are close, and face the same way, look the same.
func (s *shader) isUniform(r *Renderer) bool { return s.plain && !s.varied && r.options.Section == nil }

// lightFragments adds the soft lights to the plain fragments. Each takes its visibility from the likest
// of the centres around it, or else sends rays of its own.
func (p *quickPicture) lightFragments(w *wave) {
	f, q := w.refiner, p.r.quick
	count := len(f.fragments)
	f.visible = resize(f.visible, len(q.lights)*q.channels*count)
	clear(f.visible)
	for k := range q.lights {
		visible := f.visible[k*q.channels*count:][:q.channels*count]
		w.visibility.light, w.visibility.entries = &q.lights[k], visible
		for j := range f.fragments {
			own := &f.fragments[j]
			if own.kind != onPlain || w.deferredOf(own.sample)[k] == (rgba{}) {
				continue
			}
			t, i := p.likestCentre(own, k)
			if t == nil {
				first := own.sample % fineSamples * ownRays // so that the fragments of a pixel look different ways
				w.sampleVisibility(&own.surface, own.x, own.y, first, first+ownRays, ownRays, j)
				continue
			}
			for c := range q.channels {
				visible[c*count+j] = t.lights[k].visible[c*tileArea+i]
			}
		}
		w.traceVisibility()
		for j := range f.fragments {
			if n := f.fragments[j].sample; f.fragments[j].kind == onPlain {
				w.samples[n] = q.lighten(w.samples[n].narrow(), w.deferredOf(n)[k], visible, j).widen()
			}
		}
	}
}

// likestCentre returns the tile and the index of the pixel that has a light, next to a fragment, whose
// surface is most like its own. The tile is nil if none is like it.
func (p *quickPicture) likestCentre(own *fragment, light int) (likest *gTile, index int) {
	const mostApart, alike = 4, 0.5
	least := float32(mostApart)
	for _, d := range [9]image.Point{{}, {X: -1}, {X: 1}, {Y: -1}, {Y: 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}} {
		at := d.Add(image.Pt(own.x, own.y))
		t, i := p.tileAt(at), indexInTile(at.X, at.Y)
		if t == nil || t.lights[light].lit[i] == 0 {
			continue
		}
		step := own.step(&t.surfaces[i])
		if apart := normalStop*(1-dot32(&own.normal, &t.surfaces[i].normal)) + step*step; apart < least {
			likest, index, least = t, i, apart
		}
		if least < alike {
			break
		}
	}
	return likest, index
}

// addSamples adds count samples of the wave, from first on, to pixel i, and asks for more where they call for it.
func (p *quickPicture) addSamples(w *wave, tile image.Rectangle, t *gTile, i, first, count int) {
	f := w.refiner
	sums := &f.pixels[i]
	darkest, brightest := rgba{math.MaxFloat32, math.MaxFloat32, math.MaxFloat32, math.MaxFloat32}, rgba{}
	contrast := float32(sharpContrast)
	for n := first; n < first+count; n++ {
		if !w.samples[n].isInRange() {
			w.samples[n] = sample{}
		}
		color, seen := w.samples[n].narrow(), &t.surfaces[i]
		switch shared := f.shared[n]; {
		case shared == sharesBackdrop:
			seen = &backdropSurface
		case shared >= 0:
			seen = &f.fragments[shared].surface
		}
		switch {
		case seen.kind == onTraced && w.keepsFeatures:
			w.record(&sums.traced, n)
			t.hasTraced = true
			if w.shader(seen.material).model.Alpha() >= polished {
				sums.traced.front.square += roughVariance
			}
			if w.shader(seen.material).glass == 0 { // what shows through glass has edges of its own
				contrast = noisyContrast
			}
		case seen.isGround() && w.samples[n].color != ink:
			sums.back = sums.back.plus(color)
			sums.backSamples++
		default:
			sums.front = sums.front.plus(color)
		}
		if color.brightness() < darkest.brightness() {
			darkest = color
		}
		if color.brightness() >= brightest.brightness() {
			brightest = color
		}
	}
	sums.samples += float32(count)
	if !p.r.levelsOf(brightest).minus(p.r.levelsOf(darkest)).exceeds(contrast) {
		return
	}
	// What no centre has seen, or the thin shadow of it, may go on into the next pixel.
	f.wanted[i] = fineSamples
	if t.surfaces[i].kind != onTraced && (f.flags[i]&onBreak == 0 && f.flags[i]&onShadingEdge == 0 || p.r.quick.hardShadows || f.flags[i]&onThinFeature != 0) {
		f.wantAround(tile, tile.Min.X+i%denoise.Tile, tile.Min.Y+i/denoise.Tile, 1)
	}
}

func (c rgba) brightness() float32 { return c.r/4 + c.g/2 + c.b/4 + c.a/8 }

func (s *surface) isGround() bool { return s.kind == onBackdrop || s.object == theGround }

// developTile sets those of a tile's pixels that lie in the canvas.
func (p *quickPicture) developTile(tile image.Rectangle, t *gTile, pixels *[tileArea]sampledPixel) {
	d := &p.r.toneMapper
	eachIn(tile.Intersect(p.canvas.Rect), tile.Min, func(x, y, i int) {
		out := (*[4]uint8)(p.canvas.Pix[p.canvas.PixOffset(x, y):])
		switch sums, color := &pixels[i], t.colors[i]; {
		case sums.samples > 0:
			var all pixel
			traced := &sums.traced.front
			all.front.color = [3]float32{sums.front.r + traced.color[0], sums.front.g + traced.color[1], sums.front.b + traced.color[2]}
			all.front.alpha = sums.front.a + traced.alpha
			all.back = layer{color: [3]float32{sums.back.r, sums.back.g, sums.back.b}, alpha: sums.back.a, samples: sums.backSamples}
			d.developPixel(out, &all, sums.samples)
		case t.surfaces[i].isGround():
			d.developBack(out, color)
		default:
			d.develop(out, color.r, color.g, color.b, color.a)
		}
	})
}

// denoiseTraced develops a tile that has traced samples.
func (p *quickPicture) denoiseTraced(w *wave, tile image.Rectangle, t *gTile) {
	var none pixel
	pixels := &w.ownRefiner().pixels
	*pixels = *t.traced
	w.tile = resize(w.tile, tileArea)
	for i := range pixels {
		w.tile[i] = pixels[i].traced
	}
	w.denoiseFront(tile, tracedPasses, tracedWeight, func(x, y int) (*pixel, float32) {
		if t := p.tileAt(image.Pt(x, y)); t != nil && t.hasTraced {
			sums := &t.traced[indexInTile(x, y)]
			return &sums.traced, sums.samples
		}
		return &none, 0
	})
	for i := range pixels {
		pixels[i].traced = w.tile[i]
	}
	p.developTile(tile, t, pixels)
}

func (w *wave) ownRefiner() *refiner {
	if w.refiner == nil {
		w.refiner = new(refiner)
	}
	return w.refiner
}
