package session

import (
	"context"
	"fmt"
	"image"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/viewer/internal/hud"
	"github.com/hewn3d/hewn/viewer/internal/orbit"
)

const block = "objects: [{name: block, box: {min: [0, 0, 0], max: [4, 3, 2]}}]"

// desk is a session with a window that is only imagined, in a folder of its own.
type desk struct {
	*Session
	t       *testing.T
	woken   chan bool
	printed string
}

// sit writes files, given as names and contents in turn, and opens the first.
func sit(t *testing.T, files ...string) *desk {
	t.Chdir(t.TempDir())
	d := &desk{t: t, woken: make(chan bool, 1)}
	wake := func() {
		select {
		case d.woken <- true:
		default:
		}
	}
	d.Session = New(t.Context(), Host{
		Wake: wake, Quit: func() {}, Print: func(text string) { d.printed = text },
		Capture: func() *image.NRGBA { return image.NewNRGBA(image.Rectangle{Max: d.size}) },
	}, hewn.Options{})
	t.Cleanup(d.Close)
	for i := 0; i < len(files); i += 2 {
		d.write(files[i], files[i+1])
	}
	d.Resize(image.Pt(900, 600), 1)
	d.Open(files[0])
	d.settle()
	return d
}

func (d *desk) write(name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		d.t.Fatal(err)
	}
}

func (d *desk) until(done func() bool) {
	d.t.Helper()
	for d.Update(time.Now()); !done(); d.Update(time.Now()) {
		select {
		case <-d.woken:
		case <-time.After(time.Minute):
			d.t.Fatalf("still waiting, with %s", d.panels())
		}
	}
	d.Frame()
}

func (d *desk) settle() { d.until(func() bool { return d.busiest() == nil }) }

func (d *desk) panels() string { return fmt.Sprint(d.content()) }

func (d *desk) expect(words ...string) {
	d.t.Helper()
	for _, word := range words {
		d.until(func() bool { return strings.Contains(d.panels(), word) })
	}
}

func (d *desk) press(keys string) {
	for _, key := range keys {
		d.Key(key)
		d.settle()
	}
}

func (d *desk) drag(from, to geom.Vec2) {
	d.Move(from)
	d.Press(false)
	d.Move(to)
	d.Release()
	d.settle()
}

func (d *desk) click(p geom.Vec3) {
	at, _ := orbit.Project(d.lens(), d.aspect(), p)
	at = geom.V2(at.X*float64(d.size.X), at.Y*float64(d.size.Y))
	d.drag(at, at)
}

// find returns the first pixel, in the middle column or along the top, that has a control.
func (d *desk) find(is func(hud.Control) bool) geom.Vec2 {
	for i := range max(d.size.X, d.size.Y) {
		for _, at := range []geom.Vec2{{X: float64(d.size.X / 2), Y: float64(i)}, {X: float64(i), Y: 30 * d.scale}} {
			if control, ok := d.display.At(at); ok && is(control) {
				return at
			}
		}
	}
	d.t.Fatal("there is no such control")
	return geom.Vec2{}
}

func TestFramesAsRenderingDoesUntilTheCameraIsMoved(t *testing.T) {
	d := sit(t, "a.yaml", block)
	d.Resize(image.Pt(400, 800), 1)
	home := d.model.Scene.View(0.5)
	if got := d.Frame().Camera; got != home {
		t.Fatalf("the camera is %+v, want %+v", got, home)
	}
	d.drag(geom.V2(300, 400), geom.V2(350, 420))
	if d.camera == home || len(d.picks) > 0 {
		t.Fatal("a drag did not orbit")
	}
	d.press("vc")
	if !strings.Contains(d.printed, "target: [2, 1.5, 1], up: [0, 0, 1]") || !strings.Contains(d.printed, "orthographic") {
		t.Errorf("the front view is %q", d.printed)
	}
	d.press("0")
	if d.camera != home {
		t.Error("0 did not bring the camera back")
	}
}

func TestReloadKeepsTheCameraAndTheLastGoodModel(t *testing.T) {
	d := sit(t, "a.scad", "include <size.scad>\ncube(size);", "size.scad", "size = 2;")
	d.Scroll(2)
	camera := d.camera
	d.write("size.scad", "size = 5;")
	d.expect("5 × 5 × 5")
	d.write("size.scad", "\nsize = ;")
	d.expect("size.scad:2", "last good model", "5 × 5 × 5")
	d.write("size.scad", "size = 7;")
	d.expect("7 × 7 × 7")
	d.settle()
	if d.camera != camera || d.alert().Text != "" {
		t.Errorf("the camera is %+v, and the alert %q", d.camera, d.alert().Text)
	}
	d.write("b.yaml", block)
	d.Open("b.yaml")
	d.expect("4 × 3 × 2")
	if d.camera != d.model.Scene.View(1.5) || d.Title() != "b.yaml - hewn" {
		t.Errorf("another file has the title %q and the camera %+v", d.Title(), d.camera)
	}
}

func TestAFileThatIsBrokenAtFirstIsFramedOnceMended(t *testing.T) {
	d := sit(t, "a.yaml", "{objects: [")
	d.press("234567xaip,.nf0vo []1x")
	d.write("a.yaml", block)
	d.expect("4 × 3 × 2")
	if d.camera != d.model.Scene.View(1.5) {
		t.Errorf("the camera is %+v", d.camera)
	}
}

func TestClicksInspectAndMeasureAtAnyDensity(t *testing.T) {
	d := sit(t, "a.scad", "cube([4, 3, 2]);\n\ntranslate([0, 0, 2]) cube(1);")
	for _, scale := range []int{1, 2} {
		d.Resize(image.Pt(1600, 900).Mul(scale), float64(scale))
		d.Frame()
		d.click(geom.V(3.5, 0, 0.5))
		d.click(geom.V(0.5, 0.5, 3))
		d.expect("3.5, 0, 0.5", "0, -1, 0", "a.scad:1", "a.scad:3", "Distance 3.937")
	}
}

func TestTabsDepthAndSection(t *testing.T) {
	d := sit(t, "a.yaml", block)
	tab := d.find(func(c hud.Control) bool { return c.Tab == 3 })
	d.drag(tab, tab)
	d.press("[[[")
	d.expect("2 of 10", "Volume 24")
	if len(d.Frame().Blocks) != 1 || len(d.Frame().Parts) != 0 {
		t.Error("the blocks do not replace the model")
	}
	d.press("1x")
	if plane := d.Frame().Section; plane.Distance(d.camera.Eye) < 0 || !(geom.Interval{Min: 1e-5, Max: 1e-3}).Contains(plane.Distance(geom.V(2, 1.5, 1))) {
		t.Errorf("the section is %+v", plane)
	}
	d.drag(d.find(func(c hud.Control) bool { return c.Slider == sectionSlider }), geom.V2(0, 0))
	if plane := d.Frame().Section; plane.Distance(geom.Vec3{}) > 0 {
		t.Errorf("at the slider's start the section %+v still cuts", plane)
	}
}

func TestTimeMovesObjectsToTheirContact(t *testing.T) {
	d := sit(t, "a.yaml", `objects:
- {name: ball, sphere: {radius: 1}, motion: {translate: [10, 0, 0]}}
- {name: wall, box: {min: [5, -2, -2], max: [6, 2, 2]}}`)
	d.press("n")
	if c := d.content(); math.Abs(d.time-0.4) > 1e-3 || len(c.Marks) != 1 || c.Marks[0].Label != "ball and wall" || len(c.Sliders[0].Marks) != 1 {
		t.Fatalf("at time %g the panels are %v", d.time, c)
	}
	d.Key(' ')
	d.Update(time.Now().Add(playTime))
	reach := 0.0
	for _, part := range d.Frame().Parts {
		reach = max(reach, part.Place.Box(part.Shape.Bounds).Center().X)
	}
	if math.Abs(reach-10) > 0.01 || !d.played.IsZero() {
		t.Errorf("the ball has played to %g", reach)
	}
}

func TestRayTracingRestartsWhenTheCameraMoves(t *testing.T) {
	d := sit(t, "a.yaml", block)
	d.Resize(image.Pt(32, 24), 1)
	d.press("7")
	if f := d.Frame(); f.Traced.Rect.Size() != f.Size || d.samples < 16 {
		t.Fatalf("%d samples of %v", d.samples, f.Traced.Rect)
	}
	d.Scroll(1)
	d.Update(time.Now())
	if d.Frame().Traced != nil || d.tasks[tracing] == nil {
		t.Fatal("the old picture stays")
	}
	d.Key('1')
	d.Update(time.Now())
	if d.busiest() != nil {
		t.Error("tracing goes on out of sight")
	}
}

func TestNewWorkSupersedesOldAndAPanicIsShown(t *testing.T) {
	d, late := sit(t, "a.yaml", block), make(chan bool)
	d.start(layering, "slow", func(ctx context.Context, w worker) error {
		<-ctx.Done()
		w.deliver(func() { t.Error("superseded work was delivered") })
		close(late)
		return ctx.Err()
	})
	if draw, wait := d.Update(time.Now().Add(time.Second)); !draw || wait != tick || !d.content().Busy {
		t.Error("slow work shows no progress")
	}
	d.start(layering, "faulty", func(context.Context, worker) error { panic("oops") })
	<-late
	d.expect("internal error: oops")
}

func TestRestsWhenIdleAndSurvivesAnySize(t *testing.T) {
	d := sit(t, "a.yaml", block)
	d.Move(geom.V2(5, 5))
	if draw, wait := d.Update(time.Now()); draw || wait >= 0 {
		t.Errorf("idle, it draws (%v) or wakes after %v", draw, wait)
	}
	for _, size := range []image.Point{{}, {X: 1, Y: 1}, {X: 40}} {
		d.Resize(size, 0)
		d.Scroll(1)
		d.press("7fxp0h1")
		if err := d.Frame().Camera.Validate(); err != nil || d.alert().Text != "" {
			t.Errorf("at %v: %v %s", size, err, d.alert().Text)
		}
	}
}

func TestScreenshotsOverwriteNothing(t *testing.T) {
	d := sit(t, "a.yaml", block, "a-001.png", "mine")
	d.press("s")
	d.expect("Saved ", "a-002.png")
	if kept, _ := os.ReadFile("a-001.png"); string(kept) != "mine" {
		t.Error("an earlier picture was overwritten")
	}
}
