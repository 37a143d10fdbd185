package render

import (
	"image"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/denoise"
	"github.com/hewn3d/hewn/render/internal/lighting"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

// softLight is a sun with a size, or the studio's sky.
type softLight struct {
	sky bool
	// directions are indexed by sampling.Interleaved. Those of the sky are about the normal.
	directions *[sampling.PatternSize]geom.Vec3
}

// newSoftLight returns that of a sun, or of the sky for nil.
func newSoftLight(sun *lighting.Sun, seed uint64) softLight {
	l := softLight{sun == nil, new([sampling.PatternSize]geom.Vec3)}
	toward := sampling.Cosine
	if sun != nil {
		toward = sun.Toward
	}
	for i, u := range sampling.Pattern(seed) {
		l.directions[i] = toward(u)
	}
	return l
}

// resetDeferred is reset for samples of a quick picture.
func (w *wave) resetDeferred(n int) {
	w.reset(&w.r.moments[0], n)
	w.deferred = resize(w.deferred, n*len(w.r.quick.lights))
}

func (w *wave) deferredOf(sample int) []rgba {
	n := len(w.r.quick.lights)
	return w.deferred[sample*n:][:n]
}

// deferLight notes what a soft light would add to a shading point. A shadow catcher has counted it already.
func (w *wave) deferLight(s *shadingPoint, index int, light material.Color) {
	var added sample
	added.add(light, s.path.toAlpha)
	w.deferredOf(int(s.path.sample))[index] = added.narrow()
	if s.shadowCatcher {
		w.add(s.path, light.Scale(-1))
	}
}

// lightTile is one soft light's part of a tile of the G-buffer.
type lightTile struct {
	// weights holds what the light would add. lit is 1 where that is anything, and else 0.
	weights [tileArea]rgba
	lit     [tileArea]float32
	// visible is the share of the light that a pixel sees, by channel and then pixel: at first by its pilot
	// rays, and in the end filtered. refined is that by all its rays, and width is that of its filter.
	visible, refined []float32
	width            [tileArea]float32
}

func newLightTiles(q *quick) []lightTile {
	tiles := make([]lightTile, len(q.lights))
	for i := range tiles {
		tiles[i].visible, tiles[i].refined = make([]float32, q.channels*tileArea), make([]float32, q.channels*tileArea)
	}
	return tiles
}

// lighten returns a colour with a light added, as far as entry i of its visibilities has it seen.
func (q *quick) lighten(color, light rgba, visible []float32, i int) rgba {
	if q.channels == 1 {
		return color.plus(light.times(visible[i]))
	}
	stride := len(visible) / 3
	seen := [3]float32{visible[i], visible[i+stride], visible[i+2*stride]}
	return color.plus(rgba{light.r * seen[0], light.g * seen[1], light.b * seen[2], light.a * luminance(seen)})
}

// visibilityQueue holds rays toward one soft light. Each adds a share to an entry if it is not stopped.
type visibilityQueue struct {
	light   *softLight
	entries []float32 // by channel
	count   int
	rays    [tileArea]geom.Ray
	limits  [tileArea]float64
	shares  [tileArea]float32
	slots   [tileArea]int32
	blocked [tileArea]bool
}

// sampleVisibility queues samples from up to to of a pixel, for an entry that is the mean of count.
func (w *wave) sampleVisibility(s *surface, x, y, from, to, count, slot int) {
	q, r := &w.visibility, w.r
	origin, geometric := s.origin(r), geom.VecFrom(s.geometric)
	var frame sampling.Frame
	limit := math.Inf(1)
	if q.light.sky {
		frame, limit = sampling.About(geom.VecFrom(s.normal)), r.skyReach(s.object == theGround)
	}
	for n := from; n < to; n++ {
		if q.count == tileArea {
			w.traceVisibility()
		}
		dir, share := q.light.directions[sampling.Interleaved(x, y, n)%len(q.light.directions)], 1/float32(count)
		if q.light.sky {
			dir = above(frame.World(dir), geometric)
			share *= float32(r.skyShare(origin, dir))
		} else {
			dir = above(dir, geometric)
		}
		i := uint(q.count) % tileArea
		q.rays[i].Origin, q.rays[i].Dir = origin, dir
		q.limits[i], q.shares[i], q.slots[i] = limit, share, int32(slot)
		q.count++
	}
}

// traceVisibility empties the queue.
func (w *wave) traceVisibility() {
	q := &w.visibility
	w.tracer.OccludedBatch(q.rays[:q.count], q.limits[:q.count], q.blocked[:q.count])
	w.traced += q.count
	for i, blocked := range q.blocked[:q.count] {
		if !w.r.seeThrough {
			var open float32
			if !blocked {
				open = 1
			}
			q.entries[q.slots[i]] += open * q.shares[i]
			continue
		}
		passed := white
		if blocked {
			passed = w.transmittance(q.rays[i], q.limits[i], true)
		}
		for c, share := range [3]float64{passed.R, passed.G, passed.B} {
			q.entries[c*len(q.entries)/3+int(q.slots[i])] += float32(share) * q.shares[i]
		}
	}
	q.count = 0
}

func (g *gBuffer) sendPilotRays(w *wave, tile image.Rectangle, t *gTile) {
	for k := range t.lights {
		l := &t.lights[k]
		clear(l.visible)
		w.visibility.light, w.visibility.entries = &g.r.quick.lights[k], l.visible
		eachIn(tile, tile.Min, func(x, y, i int) {
			if l.lit[i] > 0 {
				w.sampleVisibility(&t.surfaces[i], x, y, 0, g.pilot, g.pilot, i)
			}
		})
		w.traceVisibility()
	}
}

// Visibility, unlike shading, changes little with the normal.
const normalStop, planeStop = 8, 2

var (
	// Three passes cancel the interleaved pattern. The pilot has one more, to measure how much change is left.
	finalPasses = passesOf(normalStop, planeStop, 0, 0, 0)
	pilotPasses = append(passesOf(normalStop, planeStop, 0, 0, 0), finalPasses[1])
)

// A pixel gets 4 or 16 times its pilot rays, and a narrower filter, where its error may exceed these, in
// levels of the picture.
const coarseError, fineError = 2.5, 3.5

// loadSurfaces returns the wave's patch with the surfaces of a tile and a halo.
func (g *gBuffer) loadSurfaces(w *wave, tile image.Rectangle, halo int) *denoise.Patch {
	patch := w.emptyPatch()
	g.around(tile, halo, func(t *gTile, part image.Rectangle) {
		for y := part.Min.Y; y < part.Max.Y; y++ {
			i, row := denoise.Index(part.Min.X-tile.Min.X, y-tile.Min.Y), t.surfaces[indexInTile(part.Min.X, y):][:part.Dx()]
			for x := range row {
				s, k := &row[x], uint(i+x)%uint(len(denoise.Plane{}))
				patch.Position[0][k], patch.Position[1][k], patch.Position[2][k] = s.position[0], s.position[1], s.position[2]
				patch.Normal[0][k], patch.Normal[1][k], patch.Normal[2][k] = s.normal[0], s.normal[1], s.normal[2]
				patch.Resolution[k] = s.resolution
			}
		}
	})
	return patch
}

// loadPlane copies a number of each pixel of a tile and a halo into a plane.
func (g *gBuffer) loadPlane(plane *denoise.Plane, tile image.Rectangle, halo int, numbers func(*gTile) []float32) {
	g.around(tile, halo, func(t *gTile, part image.Rectangle) {
		from := numbers(t)
		for y := part.Min.Y; y < part.Max.Y; y++ {
			copy(plane[denoise.Index(part.Min.X-tile.Min.X, y-tile.Min.Y):], from[indexInTile(part.Min.X, y):][:part.Dx()])
		}
	})
}

var fullWidth = func() (widths denoise.Plane) {
	for i := range widths {
		widths[i] = float32(len(pilotPasses))
	}
	return widths
}()

func (l *lightTile) isLit() bool { return l.lit != [tileArea]float32{} }

// refineVisibility sends more rays from the pixels where the pilot rays, filtered, change quickly or have
// few neighbours to share with.
func (g *gBuffer) refineVisibility(w *wave, tile image.Rectangle) {
	t := g.tileAt(tile.Min)
	if t == nil {
		return
	}
	halo := denoise.Reach(pilotPasses)
	var patch *denoise.Patch
	for k := range t.lights {
		l := &t.lights[k]
		copy(l.refined, l.visible)
		if !l.isLit() {
			continue
		}
		if patch == nil {
			patch = g.loadSurfaces(w, tile, halo)
			patch.Width = fullWidth
		}
		green := g.r.quick.channels / 2 * tileArea
		g.loadPlane(&patch.Weight, tile, halo, func(t *gTile) []float32 { return t.lights[k].lit[:] })
		g.loadPlane(&patch.Signal().Channels[0], tile, halo, func(t *gTile) []float32 { return t.lights[k].visible[green:] })
		// From a variance of 1, the filter leaves the inverse of the number of pixels that it has mixed.
		patch.Signal().Variance = patch.Weight
		patch.SmoothVisibility(pilotPasses, 0)

		w.tracer = g.r.moments[0].tracer
		w.visibility.light, w.visibility.entries = &g.r.quick.lights[k], l.refined
		signal := patch.Signal()
		eachIn(tile, tile.Min, func(x, y, i int) {
			if l.lit[i] == 0 {
				return
			}
			at := denoise.Index(x-tile.Min.X, y-tile.Min.Y)
			var count int
			count, l.width[i] = g.raysFor(t, k, i, signal.Channels[0][at], signal.Variance[at], signal.Level[at])
			if count > g.pilot {
				for slot := i; slot < len(l.refined); slot += tileArea {
					l.refined[slot] *= float32(g.pilot) / float32(count)
				}
				w.sampleVisibility(&t.surfaces[i], x, y, g.pilot, count, count, i)
			}
		})
		w.traceVisibility()
	}
}

// raysFor returns how many rays pixel i needs toward light k, and the width of its filter. The filtered
// pilot rays give its visibility, one over the number of pixels in that, and the mean square by which it
// differs two pixels away.
func (g *gBuffer) raysFor(t *gTile, k, i int, visible, scarcity, change float32) (count int, width float32) {
	// The error of n stratified rays that are each stopped or not is about sqrt(p(1-p)) / n^(3/4).
	scarcity /= float32(g.pilot)
	noise := (visible*(1-visible) + scarcity/2) * scarcity * sqrt32(scarcity)

	// In the picture, a level is about the square root of the light, times 255.
	brightness := t.colors[i].g
	for other := range t.lights {
		if l := &t.lights[other]; l.lit[i] > 0 {
			brightness += l.weights[i].g * visible
		}
	}
	light := &t.lights[k].weights[i]
	weight := 255 / 2 * (light.r + 2*light.g + light.b + 4*abs32(light.a)) / 4
	if light.a != 0 {
		brightness = 1
	}
	weight *= weight * g.r.toneMapper.gain / (abs32(brightness) + darkest)
	noise, change = noise*weight, change*weight

	// Four times the rays make up for one pass less.
	width = float32(len(finalPasses))
	if change > coarseError*coarseError {
		width = max(0.5, width-float32(math.Log2(float64(change)/(coarseError*coarseError)))/3)
	}
	onGround := g.scale == 1 && g.r.studio && t.surfaces[i].object == theGround // where the least blotch shows
	switch {
	case onGround && change > coarseError*coarseError:
		return 16 * g.pilot, max(width, 2)
	case onGround:
		return 4 * g.pilot, width
	case noise+change > fineError*fineError:
		return 16 * g.pilot, width
	case noise+change > coarseError*coarseError:
		return 4 * g.pilot, width
	}
	return g.pilot, width
}

func sqrt32(x float32) float32 { return float32(math.Sqrt(float64(x))) }
func abs32(x float32) float32  { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// applyVisibility filters each light's visibility, and adds the light to the colours of a tile.
func (g *gBuffer) applyVisibility(w *wave, tile image.Rectangle) {
	t := g.tileAt(tile.Min)
	if t == nil {
		return
	}
	halo := denoise.Reach(finalPasses)
	var patch *denoise.Patch
	for k := range t.lights {
		l := &t.lights[k]
		if !l.isLit() {
			continue
		}
		if patch == nil {
			patch = g.loadSurfaces(w, tile, halo)
		}
		g.loadPlane(&patch.Weight, tile, halo, func(t *gTile) []float32 { return t.lights[k].lit[:] })
		g.loadPlane(&patch.Width, tile, halo, func(t *gTile) []float32 { return t.lights[k].width[:] })
		for first := 0; first < len(l.visible); first += tileArea {
			g.loadPlane(&patch.Signal().Channels[0], tile, halo, func(t *gTile) []float32 { return t.lights[k].refined[first:] })
			patch.SmoothVisibility(finalPasses, 0)
			for y := range denoise.Tile {
				copy(l.visible[first+y*denoise.Tile:][:denoise.Tile], patch.Signal().Channels[0][denoise.Index(0, y):])
			}
		}
		for i, lit := range &l.lit {
			if lit > 0 {
				t.colors[i] = g.r.quick.lighten(t.colors[i], l.weights[i], l.visible, i)
			}
		}
	}
}
