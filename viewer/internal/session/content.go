package session

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/viewer/internal/figure"
	"github.com/hewn3d/hewn/viewer/internal/hud"
	"github.com/hewn3d/hewn/viewer/internal/model"
	"github.com/hewn3d/hewn/viewer/internal/orbit"
)

var pickInk, contactInk, entryInk = figure.Hex(0xe8730c), figure.Hex(0xc42f22), figure.Hex(0x1d2530)

// faultTitles head the error of each slot.
var faultTitles = [slots]string{
	loading: "The file cannot be read", layering: "This view cannot be built", tracing: "The picture cannot be ray traced",
	picking: "Points cannot be inspected", probing: "The probe cannot be sent", ordering: "Transparent faces cannot be ordered",
	clashing: "Contacts cannot be found", exporting: "The mesh cannot be exported",
}

// content returns what the panels say.
func (s *Session) content() hud.Content {
	c := hud.Content{Bare: s.bare, Tabs: model.ViewNames, Tab: int(s.view), Camera: s.camera, Alert: s.alert(), Status: s.note, Sidebar: s.sidebar()}
	if t := s.busiest(); t != nil && s.ticks > 0 && s.note == "" {
		c.Status, c.Busy, c.Progress, c.Ticks = t.label, true, t.progress, s.ticks
	} else if s.note == "" && !s.bare {
		c.Status = "Press H for help"
	}
	if s.help || s.name == "" {
		c.Middle = help
	}
	if s.model == nil {
		return c
	}
	c.Left = []hud.Card{s.modelCard()}
	if s.layer != nil {
		card := hud.Card{Title: model.ViewNames[s.view]}
		if s.layer.Deepest > 0 {
			card.Rows = []hud.Row{{Name: "Depth  [ ]", Value: fmt.Sprintf("%d of %d", s.layer.Depth, s.layer.Deepest)}}
		}
		c.Left = append(c.Left, withLegend(withFacts(card, s.layer.Facts...), s.layer.Legend))
	} else if s.samples > 0 {
		c.Left = append(c.Left, withFacts(hud.Card{Title: model.ViewNames[s.view]}, model.Count("Samples", s.samples)))
	}
	if s.model.Moves {
		s.addMotion(&c)
	}
	if s.section.on {
		reading := "XYZ"[s.section.axis:][:1] + " " + orbit.Number(s.sectionAt(), 100*s.grain())
		c.Sliders = append(c.Sliders, hud.Slider{Name: sectionSlider, Value: s.section.share, Reading: reading})
	}
	s.addPicks(&c)
	if p := s.probe; p != nil {
		met := "nothing"
		for _, entry := range p.Entries {
			s.mark(&c, entry, entryInk, "")
		}
		if p.Hit != nil {
			met = input.Safe(p.Hit.Object)
			s.mark(&c, p.Hit.Point, contactInk, "")
		}
		card := withFacts(hud.Card{Title: "Probe"}, model.Count("Leaves walked", len(p.Entries)), model.Count("Items in them", p.Items), model.Fact{Name: "Hits", Value: met})
		c.Right = append(c.Right, withLegend(card, model.ProbeLegend))
	}
	return c
}

// grain is the finest length worth showing.
func (s *Session) grain() float64 { return s.model.Bounds.Size().MaxAbs() / 1e4 }

func (s *Session) alert() hud.Alert {
	for at, err := range s.faults {
		if err == nil {
			continue
		}
		alert := hud.Alert{Title: faultTitles[at], Text: input.SafeLines(err.Error()), Mild: slot(at) >= ordering}
		if slot(at) == loading && s.model != nil {
			alert.Title += "; this is the last good model"
		}
		return alert
	}
	return hud.Alert{Title: "Warnings (Esc hides them)", Text: input.SafeLines(strings.Join(s.warnings, "\n")), Mild: true}
}

func withFacts(card hud.Card, facts ...model.Fact) hud.Card {
	for _, fact := range facts {
		card.Rows = append(card.Rows, hud.Row{Name: fact.Name, Value: fact.Value})
	}
	return card
}

func withLegend(card hud.Card, legend []model.Key) hud.Card {
	if len(card.Rows) > 0 {
		card.Rows = append(card.Rows, hud.Row{})
	}
	for _, key := range legend {
		card.Rows = append(card.Rows, hud.Row{Name: key.Meaning, Swatch: key.Ink})
	}
	return card
}

func (s *Session) modelCard() hud.Card {
	m := s.model
	card := withFacts(hud.Card{Title: input.Safe(filepath.Base(s.shown))}, model.Count("Objects", len(m.Scene.Objects)))
	if m.Points > 0 {
		card = withFacts(card, model.Count("Points", m.Points))
	}
	if m.Triangles > 0 || m.Points == 0 {
		card = withFacts(card, model.Count("Triangles", m.Triangles))
	}
	if box := m.Extent(s.time); box.IsFinite() && !box.IsEmpty() {
		size := box.Size()
		card.Rows = append(card.Rows, hud.Row{Name: "Bounds", Value: fmt.Sprintf("%.4g × %.4g × %.4g", size.X, size.Y, size.Z)})
	}
	if grid := s.grid(); grid != nil {
		card.Rows = append(card.Rows, hud.Row{Name: "Grid", Value: fmt.Sprintf("%.4g", grid.Step)})
	}
	return card
}

// addMotion adds the time slider, and marks each contact on it, and in space while the time is near.
func (s *Session) addMotion(c *hud.Content) {
	const near, mostListed = 0.02, 8
	slider, card := hud.Slider{Name: timeSlider, Value: s.time, Reading: fmt.Sprintf("%.3f", s.time)}, hud.Card{Title: "Contacts"}
	for i, contact := range s.contacts {
		pair := input.Safe(s.model.Scene.ObjectName(contact.A) + " and " + s.model.Scene.ObjectName(contact.B))
		slider.Marks = append(slider.Marks, contact.Time)
		if i < mostListed {
			card.Rows = append(card.Rows, hud.Row{Name: fmt.Sprintf("%.3f  %s", contact.Time, contact.Kind), Value: pair})
		} else {
			pair = ""
		}
		if math.Abs(contact.Time-s.time) <= near && contact.Kind == scene.Resting {
			s.mark(c, contact.Point, entryInk, "") // as parts were meant to
		} else if math.Abs(contact.Time-s.time) <= near {
			s.mark(c, contact.Point, contactInk, pair)
		}
	}
	if more := len(s.contacts) - mostListed; more > 0 {
		card = withFacts(card, model.Count("More", more))
	}
	c.Sliders = append(c.Sliders, slider)
	if len(card.Rows) > 0 {
		c.Left = append(c.Left, card)
	}
}

func (s *Session) addPicks(c *hud.Content) {
	for i, spot := range s.picks {
		name := "AB"[i : i+1]
		card := hud.Card{Title: "Point " + name, Rows: []hud.Row{
			{Name: "Object", Value: input.Safe(spot.Object)},
			{Name: "Position", Value: orbit.Numbers(spot.Point, s.grain())},
			{Name: "Normal", Value: orbit.Numbers(spot.Normal, 2e-3)},
		}}
		if spot.Source != "" {
			card.Rows = append(card.Rows, hud.Row{Name: "Source", Value: input.Safe(spot.Source)})
		}
		c.Right = append(c.Right, card)
		s.mark(c, spot.Point, pickInk, name)
	}
	if len(s.picks) == 2 {
		way := s.picks[1].Point.Sub(s.picks[0].Point)
		c.Right = append(c.Right, hud.Card{Title: "From A to B", Rows: []hud.Row{
			{Name: "Distance", Value: orbit.Number(way.Len(), s.grain())}, {Name: "Along X, Y, Z", Value: orbit.Numbers(way, s.grain())},
		}})
	}
}

func (s *Session) mark(c *hud.Content, p geom.Vec3, ink figure.Ink, label string) {
	if at, ok := orbit.Project(s.lens(), s.aspect(), p); ok && geom.RectOf(geom.V2(0, 0), geom.V2(1, 1)).Contains(at) {
		c.Marks = append(c.Marks, hud.Mark{At: image.Pt(int(at.X*float64(s.size.X)), int(at.Y*float64(s.size.Y))), Ink: ink, Label: label})
	}
}
