package render

import (
	"context"
	"image"
	"sync"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/denoise"
)

// rgba is a sample in float32.
type rgba struct{ r, g, b, a float32 }

func (s *sample) narrow() rgba {
	return rgba{float32(s.color.R), float32(s.color.G), float32(s.color.B), float32(s.alpha)}
}

func (c rgba) plus(d rgba) rgba     { return rgba{c.r + d.r, c.g + d.g, c.b + d.b, c.a + d.a} }
func (c rgba) times(k float32) rgba { return rgba{c.r * k, c.g * k, c.b * k, c.a * k} }

// toward returns the colour that lies a share of the way to another.
func (c rgba) toward(d rgba, share float32) rgba {
	return rgba{c.r + (d.r-c.r)*share, c.g + (d.g-c.g)*share, c.b + (d.b-c.b)*share, c.a + (d.a-c.a)*share}
}

// surfaceKind tells how a quick picture shades what a ray sees.
type surfaceKind uint8

const (
	// onBackdrop takes its colour from the picture of the ground.
	onBackdrop surfaceKind = iota
	// onPlain is shaded once, with its soft lights deferred. It may be the ground too.
	onPlain
	// onTraced sends on further rays, and needs several samples.
	onTraced
)

// theGround stands in for the index of an object.
const theGround = -1

// surface is what a ray sees. Its position and resolution are those of Renderer.locate.
type surface struct {
	position, normal, geometric [3]float32
	resolution                  float32
	// clearance is how far from the position a ray has to start.
	clearance float32
	object    int32
	kind      surfaceKind
	material  *material.Material
}

// setSurface describes an interaction at a distance from the camera. hit is nil on the ground.
func (w *wave) setSurface(s *surface, at *interaction, hit *raytrace.Hit, distance float64) {
	s.position, s.resolution = w.r.locate(at.origin, distance)
	s.normal, s.geometric = at.normal.Array32(), at.geometric.Array32()
	s.clearance = float32(tolerance.Float32) * (abs32(s.position[0]) + abs32(s.position[1]) + abs32(s.position[2]))
	s.kind, s.object, s.material = onPlain, theGround, nil
	if hit != nil {
		s.object, s.material = int32(hit.Object), hit.Material
		if !at.shader.plain {
			s.kind = onTraced
		}
	}
}

// origin returns where rays start that leave the surface.
func (s *surface) origin(r *Renderer) geom.Vec3 {
	return r.lens.eye.Add(geom.VecFrom(s.position).Add(geom.VecFrom(s.geometric).Scale(float64(s.clearance))).Scale(r.size))
}

// gTile is a tile of a G-buffer: what the centres of its pixels see.
type gTile struct {
	surfaces [tileArea]surface
	// colors lack the soft lights until applyVisibility.
	colors [tileArea]rgba
	edges  [tileArea]edgeFlags
	lights []lightTile

	// traced holds the samples of a tile that has some which are traced in full, until they are denoised.
	traced    *[tileArea]sampledPixel
	hasTraced bool
}

// gBuffer holds the tiles of a region that are being worked on.
type gBuffer struct {
	r *Renderer
	// scale is the number of the picture's pixels across one of the buffer's.
	scale int
	// pilot is the number of rays that each pixel sends toward each soft light at first.
	pilot int
	grid  tiling
	tiles []*gTile // nil where there is nothing but backdrop

	mutex sync.Mutex
	spare []*gTile
}

// newGBuffer returns the buffer of a region, which is in its own pixels.
func (r *Renderer) newGBuffer(region image.Rectangle, scale, pilot int) *gBuffer {
	whole := image.Rectangle{Max: r.Bounds().Max.Add(image.Pt(scale-1, scale-1)).Div(scale)}
	grid := newTiling(region.Intersect(whole), whole, denoise.Tile)
	return &gBuffer{r: r, scale: scale, pilot: pilot, grid: grid, tiles: make([]*gTile, grid.count())}
}

// tileAt returns the tile that holds a pixel, or nil.
func (g *gBuffer) tileAt(p image.Point) *gTile {
	if !p.In(g.grid.area) {
		return nil
	}
	p = p.Sub(g.grid.area.Min)
	return g.tiles[uint(p.Y)/denoise.Tile*uint(g.grid.columns)+uint(p.X)/denoise.Tile]
}

// indexInTile returns that of a pixel.
func indexInTile(x, y int) int { return y&(denoise.Tile-1)*denoise.Tile + x&(denoise.Tile-1) }

// around calls do for each tile that reaches within a halo of the given one, with that part of it.
func (g *gBuffer) around(tile image.Rectangle, halo int, do func(t *gTile, part image.Rectangle)) {
	reach := tile.Inset(-halo).Intersect(g.grid.area)
	for i := range 9 {
		corner := tile.Min.Add(image.Pt(i%3-1, i/3-1).Mul(denoise.Tile))
		if t := g.tileAt(corner); t != nil {
			do(t, reach.Intersect(image.Rect(0, 0, denoise.Tile, denoise.Tile).Add(corner)))
		}
	}
}

// newTile puts a tile with any content in its place.
func (g *gBuffer) newTile(corner image.Point) (t *gTile) {
	g.mutex.Lock()
	if last := len(g.spare) - 1; last >= 0 {
		t, g.spare = g.spare[last], g.spare[:last]
	}
	g.mutex.Unlock()
	if t == nil {
		t = &gTile{lights: newLightTiles(g.r.quick)}
	}
	t.hasTraced = false
	g.tiles[g.grid.holding(corner.X, corner.Y)] = t
	return t
}

// stage is a step for each tile of an area. It may read what the steps before it left in the tiles around.
type stage struct {
	area image.Rectangle
	do   func(w *wave, tile image.Rectangle)
}

// run takes the stages down the picture in bands, each a row of tiles behind the one before it. Tiles are
// used again once the last stage has passed, so the memory does not grow with the picture's height.
func (g *gBuffer) run(ctx context.Context, progress func(done, total int), stages []stage) error {
	const tilesForEachWorker = 48
	whole := g.grid.area
	height := denoise.Tile * max(1, tilesForEachWorker*parallel.Workers(ctx)/max(1, g.grid.columns))
	end, freed := whole.Max.Y+(len(stages)-1)*denoise.Tile, 0
	for top := whole.Min.Y; top < end; top += height {
		band := image.Rect(whole.Min.X, top, whole.Max.X, top+height)
		for _, s := range stages {
			tiles := newTiling(band.Intersect(s.area).Intersect(whole), whole, denoise.Tile)
			if err := g.r.eachTile(ctx, tiles, false, nil, func(w *wave, i int) { s.do(w, tiles.tile(i)) }); err != nil {
				return err
			}
			band = band.Sub(image.Pt(0, denoise.Tile))
		}
		for ; freed < len(g.tiles) && g.grid.tile(freed).Max.Y <= band.Max.Y; freed++ {
			if t := g.tiles[freed]; t != nil {
				g.spare, g.tiles[freed] = append(g.spare, t), nil
			}
		}
		if progress != nil {
			progress(min(top+height, end)-whole.Min.Y, end-whole.Min.Y)
		}
	}
	return nil
}

// tilePixel is the place of a pixel in its tile.
type tilePixel struct{ x, y uint8 }

func (p tilePixel) index() int { return indexInTile(int(p.x), int(p.y)) }

// packetOrder lists the pixels of a tile so that each 16 are a square, and each 256 too: along a Z curve.
var packetOrder = func() (order [tileArea]tilePixel) {
	for i := range order {
		for bit := range 5 {
			order[i].x |= uint8(i >> (2 * bit) & 1 << bit)
			order[i].y |= uint8(i >> (2*bit + 1) & 1 << bit)
		}
	}
	return order
}()

// aimAtTile starts a sample in each pixel of a whole tile, in packet order, at the place that offset gives.
func (g *gBuffer) aimAtTile(w *wave, corner image.Point, offset func(x, y int) geom.Vec2) {
	w.resetDeferred(tileArea)
	for n, p := range &packetOrder {
		x, y := corner.X+int(p.x), corner.Y+int(p.y)
		at := offset(x, y).Add(geom.V2(float64(x), float64(y))).Scale(float64(g.scale))
		w.places[n] = at
		g.r.lens.generateRay(&w.rays[n], at.X, at.Y)
	}
}

func centreOfPixel(int, int) geom.Vec2 { return geom.V2(0.5, 0.5) }

// shadeCentres makes a tile of the G-buffer, unless it shows only the backdrop.
func (p *quickPicture) shadeCentres(w *wave, tile image.Rectangle) {
	if !p.coverage.has(tile.Min) && !p.ground.hasContact(tile) {
		return
	}
	t := p.newTile(tile.Min)
	p.aimAtTile(w, tile.Min, centreOfPixel)
	w.cast(w.rays)
	var s shadingPoint
	for n, at := range &packetOrder {
		i := at.index()
		seen := &t.surfaces[i]
		if !w.hits[n].Found() {
			if color, own := p.ground.at(w.places[n]); own == 0 {
				seen.kind, t.colors[i] = onBackdrop, color
				continue
			}
		}
		w.shadeFirst(&s, n, seen, false)
		if seen.kind == onBackdrop {
			t.colors[i] = w.samples[n].narrow()
		}
	}
	p.keepShading(w, tile, t)
}

// shadeFirst describes what sample n sees, and shades it unless it is traced and traced is false.
func (w *wave) shadeFirst(s *shadingPoint, n int, seen *surface, traced bool) {
	hit, ray := &w.hits[n], &w.rays[n]
	s.path = &w.paths[n]
	clear(w.deferredOf(n))
	if !hit.Found() {
		s.path.deferred, seen.kind = true, onBackdrop
		if w.shadeGround(s, ray) {
			w.setSurface(seen, &s.interaction, nil, s.origin.Sub(ray.Origin).Len())
		}
		return
	}
	w.interact(&s.interaction, hit, ray.Dir)
	w.setSurface(seen, &s.interaction, hit, hit.T)
	s.path.deferred, s.path.sparing = s.shader.plain, !s.shader.plain
	if s.shader.plain || traced {
		w.shadeSurface(s, hit, ray.Dir)
	}
}

// keepShading moves the shading of a tile's plain centres from the wave into it, and sends their pilot rays.
func (g *gBuffer) keepShading(w *wave, tile image.Rectangle, t *gTile) {
	w.followPaths()
	for n, at := range &packetOrder {
		i := at.index()
		plain := t.surfaces[i].kind == onPlain
		if plain {
			t.colors[i] = w.samples[n].narrow()
		}
		for k, light := range w.deferredOf(n) {
			t.lights[k].lit[i] = 0
			if plain && light != (rgba{}) {
				t.lights[k].weights[i], t.lights[k].lit[i] = light, 1
			}
		}
	}
	g.sendPilotRays(w, tile, t)
}
