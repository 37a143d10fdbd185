package render

import (
	"context"
	"image"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render/internal/denoise"
	"github.com/hewn3d/hewn/render/internal/lighting"
)

const (
	// groundCells is the least number of cells along the diagonal of the ground's picture, unless each is a pixel.
	groundCells = 300
	// groundPilot is the number of a cell's pilot rays. On the bare, bright ground the least blotch shows.
	groundPilot = 4
	// contactHeight is the height, in cells, below which an object darkens the ground too sharply for the cells.
	contactHeight = 4
)

// groundPicture is the backdrop with the studio's shadows on it, as if no object stood before it. They
// have no sharp edges, so it is coarse.
type groundPicture struct {
	r             *Renderer
	backdrop      rgba
	scale         int // the number of pixels across a cell: 1, 2 or 4
	cellsPerPixel float32
	area          image.Rectangle // in cells
	cells         []groundCell    // nil if there are no such shadows
}

type groundCell struct {
	color rgba
	// covered is set where an object is close above the ground. Its darkness must not seep out.
	covered bool
	// own falls from 1 to 0 with the distance from such cells. It is the share of a pixel's colour that
	// comes from shading of its own, since the cells cannot follow a contact.
	own float32
}

// Within nearContact cells of a covered one, pixels have only their own shading, and from farContact on none.
const nearContact, farContact = 2, 5

// newGroundPicture renders the cells under a region of the picture.
func (r *Renderer) newGroundPicture(ctx context.Context, region image.Rectangle) (*groundPicture, error) {
	p := &groundPicture{r: r, scale: 4}
	for p.scale > 1 && math.Hypot(float64(r.options.Width), float64(r.options.Height)) < float64(groundCells*p.scale) {
		p.scale /= 2
	}
	p.cellsPerPixel = 1 / float32(p.scale)
	if !r.options.Transparent {
		p.backdrop = (&sample{color: r.backdrop}).narrow()
	}
	if r.ground == nil || !r.studio {
		return p, nil
	}
	needed := image.Rectangle{Min: region.Min.Div(p.scale), Max: region.Max.Div(p.scale)}.Inset(-farContact - 2)
	g := r.newGBuffer(needed.Inset(-denoise.Reach(pilotPasses)-denoise.Reach(finalPasses)), p.scale, groundPilot)
	p.area = g.grid.area
	p.cells = make([]groundCell, p.area.Dx()*p.area.Dy())
	return p, g.run(ctx, nil, []stage{
		{p.area, func(w *wave, tile image.Rectangle) { p.shadeCells(g, w, tile) }},
		{p.area, func(w *wave, tile image.Rectangle) {
			g.refineVisibility(w, tile)
			p.markContacts(tile)
		}},
		{p.area, func(w *wave, tile image.Rectangle) {
			g.applyVisibility(w, tile)
			if t := g.tileAt(tile.Min); t != nil {
				eachIn(tile, tile.Min, func(x, y, i int) { p.cell(x, y).color = t.colors[i] })
			}
		}},
	})
}

func (p *groundPicture) cell(x, y int) *groundCell {
	return &p.cells[(y-p.area.Min.Y)*p.area.Dx()+x-p.area.Min.X]
}

// shadeCells is quickPicture.shadeCentres for the ground alone.
func (p *groundPicture) shadeCells(g *gBuffer, w *wave, tile image.Rectangle) {
	g.aimAtTile(w, tile.Min, centreOfPixel)
	w.hits = resize(w.hits, tileArea)
	q, shaded := &w.visibility, false
	for n := range w.rays {
		at, ok := p.r.ground.meet(&w.rays[n], true)
		shaded = shaded || ok && p.r.ground.strength(at) > 0
		q.rays[n] = geom.Ray{Origin: at, Dir: zenith}
		q.limits[n] = 0
		if ok {
			q.limits[n] = contactHeight * float64(p.scale) * p.r.lens.pixelSize(at.Sub(w.rays[n].Origin).Len())
		}
	}
	eachIn(tile, tile.Min, func(x, y, _ int) { *p.cell(x, y) = groundCell{color: p.backdrop} })
	if !shaded {
		return
	}
	w.tracer.OccludedBatch(q.rays[:], q.limits[:], q.blocked[:])
	w.traced += tileArea
	t := g.newTile(tile.Min)
	var s shadingPoint
	for n, at := range &packetOrder {
		i, cell := at.index(), tile.Min.Add(image.Pt(int(at.x), int(at.y)))
		t.surfaces[i].kind, t.colors[i] = onBackdrop, p.backdrop
		switch {
		case !cell.In(tile):
		case q.blocked[n]:
			p.cell(cell.X, cell.Y).covered = true
		default:
			w.hits[n].T = math.Inf(1)
			w.shadeFirst(&s, n, &t.surfaces[i], false)
		}
	}
	g.keepShading(w, tile, t)
}

// markContacts sets own in the cells of a tile.
func (p *groundPicture) markContacts(tile image.Rectangle) {
	near := tile.Inset(-farContact).Intersect(p.area)
	eachIn(near, near.Min, func(x, y, _ int) {
		if !p.cell(x, y).covered {
			return
		}
		eachIn(image.Rect(x, y, x+1, y+1).Inset(-farContact).Intersect(tile), tile.Min, func(u, v, _ int) {
			if cell := p.cell(u, v); cell.own < 1 {
				distance := math.Sqrt(float64((u-x)*(u-x) + (v-y)*(v-y)))
				cell.own = max(cell.own, float32(1-lighting.SmoothStep(nearContact, farContact, distance)))
			}
		})
	})
}

// hasContact reports whether any pixel of a part of the picture needs shading of its own.
func (p *groundPicture) hasContact(part image.Rectangle) (has bool) {
	cells := image.Rectangle{Min: part.Min.Div(p.scale), Max: part.Max.Div(p.scale)}.Inset(-2).Intersect(p.area)
	eachIn(cells, cells.Min, func(x, y, _ int) { has = has || p.cell(x, y).own > 0 })
	return has
}

// at returns the colour at a place in the picture, and the share that shading of its own is to have there.
func (p *groundPicture) at(place geom.Vec2) (color rgba, own float32) {
	if p.cells == nil && p.r.ground != nil {
		return p.backdrop, 1
	} else if p.cells == nil {
		return p.backdrop, 0
	}
	left, right, across := between(float32(place.X)*p.cellsPerPixel, p.area.Min.X, p.area.Max.X)
	top, bottom, down := between(float32(place.Y)*p.cellsPerPixel, p.area.Min.Y, p.area.Max.Y)
	upper, lower := p.cells[top*p.area.Dx():], p.cells[bottom*p.area.Dx():]
	a, b, c, d := &upper[left], &upper[right], &lower[left], &lower[right]
	above, below := a.own+(b.own-a.own)*across, c.own+(d.own-c.own)*across
	return a.color.toward(b.color, across).toward(c.color.toward(d.color, across), down), above + (below-above)*down
}

// between returns the two cells, counted from first, whose centres a coordinate in cells lies
// between, and the share of the second.
func between(coordinate float32, first, end int) (before, after int, share float32) {
	position := coordinate + 0.5 // one more than it is, so that it is positive
	after = int(position)
	return min(max(after-1, first), end-1) - first, min(max(after, first), end-1) - first, position - float32(after)
}

// paint sets pixels of a picture that show only the ground.
func (p *groundPicture) paint(canvas *image.NRGBA, part image.Rectangle) {
	var last rgba
	var bytes [4]uint8
	for y := part.Min.Y; y < part.Max.Y; y++ {
		row := canvas.Pix[canvas.PixOffset(part.Min.X, y):]
		for x := range part.Dx() {
			if color, _ := p.at(geom.V2(float64(part.Min.X+x)+0.5, float64(y)+0.5)); color != last || x == 0 {
				last = color
				p.r.toneMapper.developBack(&bytes, color)
			}
			*(*[4]uint8)(row[4*x:]) = bytes
		}
	}
}
