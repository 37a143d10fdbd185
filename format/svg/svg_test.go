package svg_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/format/svg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
)

const millimetres = `width="100mm" height="100mm" viewBox="0 0 100 100"`

func drawing(page, body string) string {
	return `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ` + page + ">\n" + body + "</svg>"
}

func read(t *testing.T, text string, options svg.Options) planar.Region {
	t.Helper()
	r, err := svg.Read(t.Context(), strings.NewReader(text), options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

var shapes = map[string]float64{
	`<rect width="4" height="3"/><rect x="2" width="4" height="3"/>`:                                              18,
	`<rect width="10" height="10" ry="2"/>`:                                                                       84 + 4*math.Pi,
	`<rect width="10%" height="1in"/>`:                                                                            960,
	`<circle r="2"/><ellipse cx="9" rx="1" ry="3"/>`:                                                              7 * math.Pi,
	`<polygon points="0,0 4,0 0,3"/>`:                                                                             6,
	`<path d="m1 1 4 0 0 3-4 0zm.5.5h1e0v1h-1z"/>`:                                                                12,
	`<path fill-rule="evenodd" d="m1 1 4 0 0 3-4 0zm.5.5h1v1h-1z"/>`:                                              11,
	`<path d="M0 0C0 10 10 10 10 0S20-10 20 0"/>`:                                                                 120,
	`<path d="M0 0q3 6 6 0t6 0 6 0"/>`:                                                                            36,
	`<path d="M0 0h2a2 2 0 11-2-2z"/>`:                                                                            3 * math.Pi,
	`<path d="M0 0h2a2 2 0 00-2-2z"/>`:                                                                            math.Pi,
	`<path d="M0 0a.2.1 90 0 0 0 4"/>`:                                                                            math.Pi,
	`<g transform="scale(2 3) skewX(30)"><rect width="1" height="1"/></g>`:                                        6,
	`<g stroke="red" stroke-width="2"><line x2="10"/></g>`:                                                        20,
	`<line x2="10" style="stroke: red; stroke-width: 2; stroke-linecap: round"/>`:                                 20 + math.Pi,
	`<rect width="9" height="9" fill="none" stroke="red"/>`:                                                       36,
	`<path d="M0 0h9v-9" fill="none" stroke="red" stroke-linejoin="bevel"/>`:                                      17.875,
	`<style>/* x */.a,.b{fill:none}</style><circle class="b" r="1"/>`:                                             0,
	`<g display="none"><circle r="1"/></g><clipPath><circle r="1"/></clipPath>`:                                   0,
	`<defs><path id="a" d="M0 0h2v1z"/></defs><use href="#a"/><use xlink:href="#a" x="5"/>`:                       2,
	`<symbol id="s" viewBox="0 0 1 1"><rect width="1" height="1"/></symbol><use href="#s" width="3" height="5"/>`: 9,
}

func TestAreas(t *testing.T) {
	for body, want := range shapes {
		r := read(t, drawing(millimetres, body), svg.Options{Segments: func(float64) int { return 2000 }})
		if got := r.Area(); math.Abs(got-want) > 1e-5*want || r.Validate() != nil {
			t.Errorf("%s: the area is %v, want %v (%v)", body, got, want, r.Validate())
		}
	}
}

func TestPlacement(t *testing.T) {
	const mark = `<rect x="10" y="20" width="30" height="10"/>`
	standard, openSCAD := svg.Options{}, svg.Options{OpenSCAD: true}
	for _, c := range []struct {
		page, body string
		options    svg.Options
		want       [4]float64
	}{
		{millimetres, mark, standard, [4]float64{10, 70, 40, 80}},
		{millimetres, mark, svg.Options{Center: true}, [4]float64{-15, -5, 15, 5}},
		{millimetres, `<g transform="translate(5) rotate(90 10 20)">` + mark + `</g>`, standard, [4]float64{5, 50, 15, 80}},
		{`width="100" height="100"`, mark, svg.Options{DPI: 254}, [4]float64{1, 7, 4, 8}},
		{`width="20cm" height="10cm" viewBox="0 0 100 100"`, mark, standard, [4]float64{60, 70, 90, 80}},
		{`width="20cm" height="10cm" viewBox="0 0 100 100" preserveAspectRatio="xMinYMin slice"`, mark, standard, [4]float64{20, 40, 80, 60}},
		{`width="200mm" height="200mm" viewBox="5 7 100 100"`, mark, standard, [4]float64{10, 154, 70, 174}},
		{`width="200mm" height="200mm" viewBox="5 7 100 100"`, mark, openSCAD, [4]float64{10, 126, 70, 146}},
		{`width="72" height="72"`, mark, openSCAD, [4]float64{10, -4.6, 40, 5.4}},
		{`width="100%" height="100%" viewBox="0 0 100 100"`, mark, openSCAD, [4]float64{10, 70, 40, 80}},
		{millimetres, `<path d="M60 0h20v20"/>`, openSCAD, [4]float64{59.5, 79.5, 80.5, 100.5}},
	} {
		got := read(t, drawing(c.page, c.body), c.options).Bounds()
		if got.Min.Sub(geom.V2(c.want[0], c.want[1])).Len()+got.Max.Sub(geom.V2(c.want[2], c.want[3])).Len() > 1e-9 {
			t.Errorf("%s %s: the bounds are %v, want %v", c.page, c.body, got, c.want)
		}
	}
}

func TestWrittenFilesReadBack(t *testing.T) {
	ring, _ := planar.Difference(t.Context(), planar.Circle(geom.V2(8, 8), 8, 12), planar.Circle(geom.V2(8, 8), 3, 4))
	for _, want := range []planar.Region{ring, {}} {
		var text strings.Builder
		if err := svg.Write(&text, want); err != nil {
			t.Fatal(err)
		}
		got := read(t, text.String(), svg.Options{})
		if math.Abs(got.Area()-want.Area()) > 1e-12 || !reflect.DeepEqual(got.Bounds(), want.Bounds()) {
			t.Errorf("got %v, want %v", got.Loops(), want.Loops())
		}
	}
}

func limited(text []byte) (planar.Region, error) {
	file, err := input.Read("a.svg", bytes.NewReader(text), input.Options{Limits: input.Limits{Nodes: 10_000, Triangles: 10_000}})
	if err != nil {
		return planar.Region{}, err
	}
	return svg.Read(context.Background(), file, svg.Options{OpenSCAD: len(text)%2 == 0})
}

func TestErrorsSayWhere(t *testing.T) {
	doubling := `<g id="0"/>`
	for i := range 40 {
		doubling += fmt.Sprintf(`<g id="%d"><use href="#%d"/><use href="#%[2]d"/></g>`, i+1, i)
	}
	for text, want := range map[string]string{
		"":                                      "no <svg>",
		"<html/>":                               `a.svg:1:1: the file starts with "html"`,
		"<svg>\n<g>":                            "a.svg:2: the XML is malformed",
		drawing("", `<path d="M0 0L1"/>`):       `a.svg:2:1: in "d" of <path>: expected a number`,
		drawing("", `<path d="M0 0z 1 1"/>`):    "expected a path command",
		drawing("", `<circle r="1e999"/>`):      "expected a number",
		drawing("", `<circle r="2miles"/>`):     "expected a unit",
		drawing("", `<g transform="spin(1)"/>`): "expected matrix",
		drawing("", `<use id="a" href="#a"/>`):  "uses itself",
		drawing("", doubling):                   "over the limit",
	} {
		if _, err := limited([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s: the error is %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for body := range shapes {
		f.Add([]byte(drawing(millimetres, body)))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if r, err := limited(text); err != nil && !strings.HasPrefix(err.Error(), "a.svg") {
			t.Errorf("the error %q does not name the file", err)
		} else if math.IsNaN(r.Area()) {
			t.Error("the area is NaN")
		}
	})
}
