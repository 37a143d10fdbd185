package render

import (
	"image"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/denoise"
)

// edgeFlags tells why the centre of a pixel does not speak for all of it.
type edgeFlags uint8

const (
	// onEdge pixels get a few samples, and onSharpEdge ones all.
	onEdge edgeFlags = 1 << iota
	onSharpEdge
	// onShadingEdge is where the colour changes within one surface, so that each sample needs its own shading.
	onShadingEdge
	// onThinFeature is where something lies between the centres. The pixels around it get all samples too.
	onThinFeature
	// onBreak is where one surface gives way to another, which may be outlined.
	onBreak
)

// Contrasts are in levels of the picture.
const (
	// sharpContrast is that at which the steps of a few samples would show.
	sharpContrast = 16
	// shadingBend is the second difference of colour above which a pixel's centre is not its mean.
	shadingBend = 9
)

// levels is a colour about as it is stored in the picture.
type levels struct{ r, g, b, a float32 }

func (r *Renderer) levelsOf(c rgba) (l levels) {
	// Nothing is brighter than white, but the tone curve keeps some detail above it.
	level := func(light float32) float32 {
		light = abs32(light * r.toneMapper.gain)
		if light > 1 {
			light = 1.3 - 0.3/light
		}
		return 255 * sqrt32(light)
	}
	l = levels{level(c.r), level(c.g), level(c.b), 0}
	if r.options.Transparent {
		l.a = 255 * c.a
	}
	return l
}

func (l levels) minus(m levels) levels { return levels{l.r - m.r, l.g - m.g, l.b - m.b, l.a - m.a} }

func (l levels) exceeds(limit float32) bool {
	return l.r*l.r+l.g*l.g+l.b*l.b+3*l.a*l.a > 3*limit*limit
}

func dot32(a, b *[3]float32) float32 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// step returns the height, in pixels, of the step between two points of a surface. On a smooth curve
// there is none: a chord is at right angles to the mean of the normals at its ends.
func (s *surface) step(other *surface) float32 {
	var sum float32
	for axis := range 3 {
		sum += (other.position[axis] - s.position[axis]) * (s.geometric[axis] + other.geometric[axis])
	}
	return abs32(sum) / 2 * s.resolution
}

// continues reports whether two points a pixel apart lie on one smooth surface.
func (s *surface) continues(other *surface) bool {
	const leastCosine, mostStep = 0.9, 0.5
	if s.isGround() { // the ground is one, however it is shaded
		return other.isGround()
	}
	return s.kind == other.kind && s.object == other.object && s.material == other.material &&
		dot32(&s.normal, &other.normal) > leastCosine && s.step(other) < mostStep
}

// window holds the centres of a tile's pixels and of the ring around it.
type window struct {
	surfaces [windowSide * windowSide]*surface
	levels   [windowSide * windowSide]levels
	// right and down tell whether a pixel's surface continues there.
	right, down [windowSide * windowSide]bool
}

const windowSide = denoise.Tile + 2

var backdropSurface surface

// windowIndex returns that of a pixel, given its index in the tile.
func windowIndex(i int) int { return (i/denoise.Tile+1)*windowSide + i%denoise.Tile + 1 }

// fillWindow sets the surfaces and the levels. Beyond the picture's border, the last pixel is repeated.
func (p *quickPicture) fillWindow(w *wave, tile image.Rectangle) *window {
	if w.window == nil {
		w.window = new(window)
	}
	area, own := p.grid.area, p.tileAt(tile.Min)
	for row := range tile.Dy() + 2 {
		for column := range tile.Dx() + 2 {
			at, t := tile.Min.Add(image.Pt(column-1, row-1)), own
			if !at.In(tile) {
				at = image.Pt(min(max(at.X, area.Min.X), area.Max.X-1), min(max(at.Y, area.Min.Y), area.Max.Y-1))
				t = p.tileAt(at)
			}
			var color rgba
			k := row*windowSide + column
			if i := indexInTile(at.X, at.Y); t != nil {
				w.window.surfaces[k], color = &t.surfaces[i], t.colors[i]
			} else {
				w.window.surfaces[k] = &backdropSurface
				color, _ = p.ground.at(geom.V2(float64(at.X)+0.5, float64(at.Y)+0.5))
			}
			w.window.levels[k] = p.r.levelsOf(color)
		}
	}
	return w.window
}

// findEdges sets the flags of a tile's pixels.
func (p *quickPicture) findEdges(w *wave, tile image.Rectangle) {
	t := p.tileAt(tile.Min)
	if t == nil {
		return
	}
	v := p.fillWindow(w, tile)
	for row := range tile.Dy() + 1 {
		for k := row * windowSide; k <= row*windowSide+tile.Dx(); k++ {
			v.right[k], v.down[k] = v.surfaces[k].continues(v.surfaces[k+1]), v.surfaces[k].continues(v.surfaces[k+windowSide])
		}
	}
	t.edges = [tileArea]edgeFlags{}
	eachIn(tile, tile.Min, func(_, _, i int) {
		k := windowIndex(i)
		t.edges[i] = v.edgeAlong(k, 1, &v.right) | v.edgeAlong(k, windowSide, &v.down)
	})
	p.probe(w, tile, t)
}

// edgeAlong compares pixel k with the two that are a step to either side of it.
func (v *window) edgeAlong(k, step int, continues *[windowSide * windowSide]bool) (flags edgeFlags) {
	own := v.surfaces[k]
	before, after := v.levels[k].minus(v.levels[k-step]), v.levels[k+step].minus(v.levels[k])
	if own.kind == onTraced {
		flags = onEdge
	}
	if continues[k-step] && continues[k] {
		if own.kind == onPlain && after.minus(before).exceeds(shadingBend) {
			flags |= onEdge | onShadingEdge
		}
		return flags
	}
	side := func(other int, continues bool, change levels) edgeFlags {
		sharp := change.exceeds(sharpContrast)
		switch {
		case continues && sharp && own.kind == onPlain:
			return onShadingEdge
		case continues:
			return 0
		case sharp || own.kind == onTraced || v.surfaces[other].kind == onTraced:
			return onSharpEdge
		}
		return 0
	}
	return onEdge | onBreak | side(k-step, continues[k-step], before) | side(k+step, continues[k], after)
}

// subpixels holds the places of a pixel's samples. No two share a row or a column of 16, each sixteenth of
// the pixel has one, and the first four are a rotated grid.
var subpixels = func() (places [fineSamples]geom.Vec2) {
	for i, p := range [fineSamples][2]float64{
		{6, 1}, {14, 6}, {1, 9}, {9, 14}, {2, 2}, {13, 13}, {10, 5}, {5, 10},
		{11, 0}, {4, 15}, {15, 11}, {0, 4}, {7, 7}, {8, 8}, {12, 3}, {3, 12},
	} {
		places[i] = geom.V2((p[0]+0.5)/fineSamples, (p[1]+0.5)/fineSamples)
	}
	return places
}()

// probe sends one more ray through each pixel, at another place in each of 4 by 4. It finds wires and
// slits that run between the centres, down to a sixteenth of a pixel.
func (p *quickPicture) probe(w *wave, tile image.Rectangle, t *gTile) {
	w.tracer, w.rays = p.r.moments[0].tracer, resize(w.rays, tileArea)
	for n, at := range &packetOrder {
		place := subpixels[n%fineSamples]
		p.r.lens.generateRay(&w.rays[n], float64(tile.Min.X+int(at.x))+place.X, float64(tile.Min.Y+int(at.y))+place.Y)
	}
	w.cast(w.rays)
	for n, at := range &packetOrder {
		const leastCosine = 0.7 // facets that are shaded as one surface may meet at an angle
		i := at.index()
		if t.edges[i]&onBreak == 0 && !w.isOn(&t.surfaces[i], &w.hits[n], leastCosine) {
			t.edges[i] |= onEdge | onSharpEdge | onThinFeature | onBreak
		}
	}
}

// isOn reports whether a camera ray's hit lies on a surface that was seen in the same pixel, and faces the
// same way within a cosine.
func (w *wave) isOn(s *surface, hit *raytrace.Hit, leastCosine float64) bool {
	const mostStep = 0.4
	if s.isGround() || !hit.Found() {
		return s.isGround() && !hit.Found()
	}
	geometric := geom.VecFrom(s.geometric)
	cos := geometric.Dot(hit.Normal)
	if s.object != int32(hit.Object) || s.material != hit.Material || cos*cos < leastCosine*leastCosine {
		return false
	}
	chord := hit.Point.Sub(w.r.lens.eye).Scale(1 / w.r.size).Sub(geom.VecFrom(s.position))
	step := chord.Dot(geometric.Add(hit.Normal.Scale(cos))) / 2 * float64(s.resolution)
	return step*step < mostStep*mostStep
}
