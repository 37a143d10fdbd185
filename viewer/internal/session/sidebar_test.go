package session

import (
	"errors"
	"fmt"
	"image"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/viewer/internal/hud"
)

const tunable = `/* [Size] */
// How wide
w = 2; // [1:0.1:5]
d = 0.2;
/* [Rest] */
tall = false;
k = 1; // [1:One, 3:Three]
label = "ab"; // 5
at = [0, 0];
cube([w * k, d * len(label) + at[1], tall ? 9 : 1]);`

func (d *desk) control(action hud.Action, name string, index int) geom.Vec2 {
	d.t.Helper()
	c, ok := d.display.Find(hud.Target{Action: action, Name: name, Index: index})
	if !ok {
		d.t.Fatalf("there is no control %d of %q in %s", action, name, d.panels())
	}
	return c.Middle()
}

// use clicks a control, and presses keys.
func (d *desk) use(action hud.Action, name string, index int, keys ...rune) {
	d.t.Helper()
	at := d.control(action, name, index)
	d.drag(at, at)
	for _, key := range keys {
		d.Key(key)
		d.settle()
	}
}

func (d *desk) measures(want string) {
	d.t.Helper()
	d.settle()
	if !strings.Contains(d.panels(), "Bounds "+want+" ") {
		d.t.Fatalf("want a model of %s, in %s", want, d.panels())
	}
}

func TestEachControlChangesTheModel(t *testing.T) {
	for _, c := range []struct {
		action hud.Action
		name   string
		index  int
		keys   []rune
		want   string
	}{
		{hud.Slide, "w", 0, nil, "3 × 0.4 × 1"},
		{hud.Step, "d", 1, nil, "2 × 0.6 × 1"},
		{hud.Toggle, "tall", 0, nil, "2 × 0.4 × 9"},
		{hud.List, "k", 0, []rune{'q', Down, Enter}, "6 × 0.4 × 1"},
		{hud.Edit, "w", 0, []rune{'9', '9', Enter}, "5 × 0.4 × 1"},
		{hud.Edit, "w", 0, []rune{'4', Escape}, "2 × 0.4 × 1"},
		{hud.Edit, "w", 0, []rune{'x', Enter}, "2 × 0.4 × 1"},
		{hud.Edit, "w", 0, []rune{Up, Up, Tab, '1', ',', '5', Enter}, "2.2 × 3 × 1"},
		{hud.Edit, "label", 0, []rune{End, 'x', 'я', '4', Left, Backspace, Home, Delete, Enter}, "2 × 0.6 × 1"},
		{hud.Edit, "label", 0, append([]rune("quux7xyz"), Enter), "2 × 1 × 1"},
		{hud.Edit, "at", 1, []rune{'7', Enter}, "2 × 7.4 × 1"},
	} {
		t.Run(fmt.Sprint(c.name, c.keys), func(t *testing.T) {
			d := sit(t, "a.scad", tunable)
			d.host.Quit = func() { t.Error("typing quit the viewer") }
			d.use(c.action, c.name, c.index, c.keys...)
			d.measures(c.want)
			if d.Typing() || d.section.on || d.view != 0 {
				t.Error("the keys went astray")
			}
			d.use(hud.ListSets, "", 0, Enter)
			d.measures("2 × 0.4 × 1")
		})
	}
}

func TestStepsAreDecimal(t *testing.T) {
	for want, got := range map[string]float64{"0.3": stepped(0.2, 1, 0.1), "0": stepped(0.3, -3, 0.1), "1.75": stepped(0.25, 3, 0.5)} {
		if numeral(got) != want {
			t.Errorf("got %s, want %s", numeral(got), want)
		}
	}
}

func TestADragLetsWorkFinishUntilItRests(t *testing.T) {
	d := sit(t, "a.scad", tunable)
	d.Move(d.control(hud.Slide, "w", 0))
	d.Press(false)
	d.followValues(d.changed)
	first := d.tasks[loading]
	d.Move(geom.V2(0, 0))
	d.followValues(d.changed)
	if first == nil || d.tasks[loading] != first {
		t.Fatal("a moving slider would never see a model")
	}
	d.followValues(d.changed.Add(dragRest))
	if d.tasks[loading] == first {
		t.Fatal("stale work goes on")
	}
	d.measures("1 × 0.4 × 1")
}

func TestValuesOutliveEditsOfAllButThemselves(t *testing.T) {
	d := sit(t, "a.scad", tunable)
	d.use(hud.Slide, "w", 0)
	d.use(hud.Toggle, "tall", 0)
	d.write("a.scad", "w = ;")
	d.expect("last good model", "How wide")
	d.write("a.scad", strings.Replace(tunable, "w = 2", "w = 4", 1))
	d.expect("4 × 0.4 × 9")
	d.use(hud.Reset, "tall", 0)
	d.measures("4 × 0.4 × 1")
}

func TestAPipedModelCanBeTuned(t *testing.T) {
	d := sit(t, "a.yaml", block)
	d.piped.source = strings.NewReader(tunable)
	d.Open("-")
	d.settle()
	d.use(hud.Slide, "w", 0)
	d.measures("3 × 0.4 × 1")
}

func TestSetsAreLoadedAndSaved(t *testing.T) {
	d := sit(t, "a.scad", tunable, "a.json", `{"parameterSets": {"old": {"w": "4", "gone": "1"}}}`)
	d.use(hud.ListSets, "", 0)
	d.use(hud.Choose, "", 1)
	d.expect("4 × 0.4 × 1", "set's gone")
	d.use(hud.Toggle, "tall", 0)
	d.use(hud.SaveSet, "", 0, 'н', 'о', 'в')
	d.use(hud.SaveSet, "", 0)
	for set, want := range map[string]float64{"old": 1, "нов": 9} {
		if s, err := hewn.Open(t.Context(), "a.scad", hewn.Options{ParameterSet: set}); err != nil || s.Bounds(0).Size() != geom.V(4, 0.4, want) {
			t.Errorf("the set %s is wrong: %v", set, err)
		}
	}
	d.write("a.json", "{broken")
	d.use(hud.SaveSet, "", 0, Enter)
	d.expect("not saved", "a.json")
	if kept, _ := os.ReadFile("a.json"); string(kept) != "{broken" {
		t.Error("a file that could not be read was overwritten")
	}
}

func TestExportWaitsForTheValuesAndOverwritesNothing(t *testing.T) {
	d := sit(t, "a.scad", tunable, "a-001.stl", "mine")
	d.slide("w", 1)
	d.press("e")
	d.expect("a-002.stl")
	kept, _ := os.ReadFile("a-001.stl")
	if s, err := hewn.Open(t.Context(), "a-002.stl", hewn.Options{}); err != nil || s.Bounds(0).Size().X != 5 || string(kept) != "mine" {
		t.Errorf("the export is wrong: %v", err)
	}
}

func TestObjectsAreHiddenAndIsolated(t *testing.T) {
	const boxes = "objects: [{name: a, box: {min: [0, 0, 0], max: [1, 1, 1]}}, {name: b, box: {min: [2, 0, 0], max: [4, 1, 1]}}, {name: c, box: {min: [5, 0, 0], max: [%d, 1, 1]}}]"
	d := sit(t, "a.yaml", fmt.Sprintf(boxes, 8))
	d.use(hud.Hide, "a 0", 0)
	d.measures("6 × 1 × 1")
	d.write("a.yaml", fmt.Sprintf(boxes, 9))
	d.expect("7 × 1 × 1")
	d.use(hud.Isolate, "b 0", 0, 'e')
	if s, err := hewn.Open(t.Context(), "a-001.stl", hewn.Options{}); err != nil || s.Bounds(0).Size().X != 2 || len(d.Frame().Parts) != 1 {
		t.Errorf("more than b is shown or exported: %v", err)
	}
	d.use(hud.Hide, "b 0", 0)
	for _, key := range "23456pf1" {
		d.press(string(key))
		if text := d.alert().Text; text != "" || len(d.Frame().Parts) > 0 {
			t.Errorf("with nothing shown, %c draws something or says %q", key, text)
		}
	}
	d.use(hud.Isolate, "c 0", 0)
	d.use(hud.Isolate, "c 0", 0)
	d.measures("9 × 1 × 1")
}

func TestAnUnchangedSolidKeepsItsSurface(t *testing.T) {
	d := sit(t, "a.scad", "unused = false;\ndifference() { cube(2); sphere(1); }")
	before := d.Frame().Parts[0].Shape
	d.use(hud.Toggle, "unused", 0)
	if d.Frame().Parts[0].Shape != before {
		t.Error("it was made again")
	}
}

func TestLongListsScrollAndFoldAtAnySize(t *testing.T) {
	var text strings.Builder
	for i := range 60 {
		fmt.Fprintf(&text, "/* [G%d] */\n// 幅 %s\np%d = 1;\n", i/20, strings.Repeat("word ", i), i)
	}
	d := sit(t, "a.scad", text.String()+"cube(p59);")
	camera := d.camera
	d.Move(d.control(hud.Edit, "p0", 0))
	d.Scroll(-1000)
	d.Frame()
	d.use(hud.Step, "p59", 1)
	d.measures("2 × 2 × 2")
	d.use(hud.Edit, "p59", 0, Tab, Escape)
	d.Scroll(1)
	d.Frame()
	d.use(hud.Fold, "G0", 0)
	d.use(hud.Fold, "G1", 0)
	d.use(hud.Edit, "p40", 0, Escape)
	if d.camera != camera {
		t.Error("the wheel moved the camera")
	}
	d.press("tt")
	for _, size := range []image.Point{{}, {X: 1, Y: 1}, {X: 2, Y: 900}, {X: 90, Y: 30}, {X: 900, Y: 1}} {
		d.Resize(size, 1.25)
		d.Update(time.Now())
		if f := d.Frame(); f.Window != size || size.X > 0 && f.Size.X < 1 {
			t.Errorf("a window of %v has a picture of %v", size, f.Size)
		}
	}
}

func TestReloadingGoesOnAfterAFolderIsSwapped(t *testing.T) {
	d := sit(t, "a.scad", "include <lib/deep/size.scad>\ncube(size);")
	for size := 2; size < 6; size += 2 {
		err := os.MkdirAll("new/deep", 0o777)
		d.write("new/deep/size.scad", fmt.Sprintf("size = %d;", size))
		_ = os.Rename("lib", fmt.Sprint("old", size)) // at first there is none
		if err := errors.Join(err, os.Rename("new", "lib")); err != nil {
			t.Fatal(err)
		}
		d.expect(fmt.Sprint("Bounds ", size))
		d.write("lib/deep/size.scad", fmt.Sprintf("size = %d;", size+1))
		d.expect(fmt.Sprint("Bounds ", size+1))
	}
}
