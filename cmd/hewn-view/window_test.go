//go:build linux && cgo

package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/scene"
)

// The tests run this binary again as the viewer.
func TestMain(m *testing.M) {
	if os.Getenv("BE_HEWN_VIEW") != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

const width, height, patience = 320, 240, 45 * time.Second

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// command returns a program that ends with the test, or before if it hangs.
func command(t *testing.T, name string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), 3*patience)
	c := exec.CommandContext(ctx, name, args...)
	c.Cancel, c.WaitDelay = func() error { return c.Process.Signal(syscall.SIGTERM) }, 5*time.Second
	t.Cleanup(func() {
		cancel()
		_ = c.Wait() // it has been killed, or waited for already
	})
	return c
}

func viewerCommand(t *testing.T, args ...string) *exec.Cmd {
	c := command(t, must(os.Executable()), args...)
	c.Env = append(os.Environ(), "BE_HEWN_VIEW=1", "LIBGL_ALWAYS_SOFTWARE=1", "WAYLAND_DISPLAY=")
	return c
}

// start starts a program, and returns what it prints.
func start(t *testing.T, c *exec.Cmd) *bufio.Reader {
	printed := must(c.StdoutPipe())
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	return bufio.NewReader(printed)
}

// startScreen gives the test a virtual screen and a working directory of its own.
func startScreen(t *testing.T) {
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is missing; scripts/test installs it", tool)
		}
	}
	t.Chdir(t.TempDir())
	screen := command(t, "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "640x480x24")
	t.Setenv("DISPLAY", ":"+strings.TrimSpace(must(start(t, screen).ReadString('\n'))))
}

func send(t *testing.T, words string) {
	t.Helper()
	if out, err := command(t, "xdotool", strings.Fields(words)...).CombinedOutput(); err != nil {
		t.Fatalf("xdotool %s: %v\n%s", words, err, out)
	}
}

// save replaces the scene by renaming, as many editors do. The backdrop is a green that no solid has.
func save(t *testing.T, objects string) []csg.Solid {
	if err := errors.Join(os.WriteFile("new", []byte("background: [0, 1, 0]\nobjects: "+objects), 0o666), os.Rename("new", "part.yaml")); err != nil {
		t.Fatal(err)
	}
	return must(hewn.Open(t.Context(), "part.yaml", hewn.Options{})).Solids(0)
}

// screenshot presses the key for one, and returns it.
func screenshot(t *testing.T) image.Image {
	send(t, "key s")
	return must(png.Decode(bytes.NewReader(take(t, "part-001.png"))))
}

// take waits for a file, and removes it.
func take(t *testing.T, name string) []byte {
	t.Helper()
	for end := time.Now().Add(patience); time.Now().Before(end); time.Sleep(20 * time.Millisecond) {
		if data, err := os.ReadFile(name); err == nil && os.Remove(name) == nil {
			return data
		}
	}
	t.Fatal(name, " was not saved")
	return nil
}

// expectSilhouette waits until the window covers the pixels where rays meet the solids, and no others.
// Those within slack pixels of the outline may go either way.
func expectSilhouette(t *testing.T, what string, solids []csg.Solid, camera scene.Camera, slack float64) image.Image {
	t.Helper()
	tracer := must(raytrace.New(t.Context(), solids, raytrace.Options{}))
	sure, covered := map[image.Point]bool{}, 0
	for y := range height - 50 { // notes appear below
		for x := range width {
			hits := 0
			for i := range 9 {
				at := geom.V2((float64(x)+0.5+slack*float64(i%3-1))/width, (float64(y)+0.5+slack*float64(i/3-1))/height)
				if _, ok := tracer.Cast(camera.Ray(at, float64(width)/height)); ok {
					hits++
				}
			}
			if hits%9 == 0 {
				sure[image.Pt(x, y)], covered = hits > 0, covered+hits/9
			}
		}
	}
	if covered < 2000 || covered > len(sure)-2000 {
		t.Fatalf("%s: the solids cover %d pixels, which would prove little", what, covered)
	}
	for end := time.Now().Add(patience); ; time.Sleep(100 * time.Millisecond) {
		picture, wrong := screenshot(t), 0
		for at, solid := range sure {
			if r, g, b, _ := picture.At(at.X, at.Y).RGBA(); solid == (g > 2*max(r, b)+0x2000) {
				wrong++
			}
		}
		if wrong <= covered/1000 {
			return picture
		} else if time.Now().After(end) {
			t.Fatalf("%s: %d pixels differ from the ray tracer's %d", what, wrong, covered)
		}
	}
}

func TestWindowAgreesWithTheRayTracer(t *testing.T) {
	startScreen(t)
	const bored = `[{difference: [{box: {min: [-1, -0.3, -1], max: [1, %g, 1]}}, {cylinder: {from: [0, -2, 0], to: [0, 2, 0], radius: 0.7}}]}]`
	solids := save(t, fmt.Sprintf(bored, 0.3))
	viewer := viewerCommand(t, "part.yaml", "--size", fmt.Sprintf("%dx%d", width, height))
	viewer.Stderr = os.Stderr
	printed := start(t, viewer)
	camera := func() scene.Camera {
		send(t, "key c")
		text := io.MultiReader(strings.NewReader(must(printed.ReadString('\n'))), strings.NewReader("objects: []"))
		return *must(hewn.Open(t.Context(), "-", hewn.Options{Stdin: text})).Camera
	}
	send(t, "search --sync --onlyvisible --name part.yaml windowmove 0 0 windowfocus --sync mousemove 150 110 key u g")
	home := scene.Of(solids...).View(float64(width) / height)
	expectSilhouette(t, "at first", solids, home, 0.75)

	send(t, "mousedown 1 mousemove 190 130 mouseup 1 click 5")
	moved := camera()
	if moved.Eye.Sub(home.Eye).Len() < 1 {
		t.Fatal("the mouse did not move the camera")
	}
	last := expectSilhouette(t, "orbited", solids, moved, 0.75)
	// View 7 shows view 1 until its first picture is there, so only after view 1 does a change prove that it came.
	for _, view := range []string{"2", "4", "6", "1", "7", "1"} {
		send(t, "key "+view)
		for before, end := last, time.Now().Add(patience); alike(last, before); last = expectSilhouette(t, "view "+view, solids, moved, 5) {
			if time.Now().After(end) {
				t.Fatalf("view %s looks like the one before", view)
			}
		}
	}

	solids = save(t, fmt.Sprintf(bored, 0.8))
	expectSilhouette(t, "reloaded", solids, moved, 0.75)
	send(t, "key o")
	expectSilhouette(t, "orthographic", solids, camera(), 0.75)

	// Seen head on, a ball's section is all cap, which is flat where the ball's inside would be shaded.
	solids = save(t, "[{sphere: {radius: 1}}]")
	expectSilhouette(t, "a ball", solids, camera(), 0.75)
	send(t, "key v x period period period period period")
	cut := expectSilhouette(t, "a section", []csg.Solid{csg.Intersection(solids[0], csg.Halfspace(geom.V(0, -1, 0), -0.2))}, camera(), 0.75)
	if left, right := brightest(cut, image.Rect(90, 100, 110, 120)), brightest(cut, image.Rect(210, 100, 230, 120)); left != right {
		t.Errorf("the section is not capped: its sides have the brightness %d and %d", left, right)
	}

	send(t, "key q")
	if err := viewer.Wait(); err != nil {
		t.Error("after q: ", err)
	}
}

func alike(a, b image.Image) bool {
	for i := range width * (height - 50) {
		if a.At(i%width, i/width) != b.At(i%width, i/width) {
			return false
		}
	}
	return true
}

func brightest(picture image.Image, area image.Rectangle) (most uint32) {
	for i := range area.Dx() * area.Dy() {
		_, _, b, _ := picture.At(area.Min.X+i%area.Dx(), area.Min.Y+i/area.Dx()).RGBA()
		most = max(most, b)
	}
	return most
}

func TestFailuresComeWithAdvice(t *testing.T) {
	startScreen(t)
	expect := func(status int, advice, setting string, args ...string) {
		t.Helper()
		c := viewerCommand(t, args...)
		c.Env = append(c.Env, setting)
		if out, _ := c.CombinedOutput(); c.ProcessState.ExitCode() != status || !bytes.Contains(out, []byte(advice)) || bytes.Contains(out, []byte("goroutine")) {
			t.Errorf("%s %v: %v\n%s", setting, args, c.ProcessState, out)
		}
	}
	expect(exitFailed, "Update the graphics driver", "MESA_GL_VERSION_OVERRIDE=2.1")
	expect(exitFailed, "Without a display", "DISPLAY=")
	expect(exitFailed, "gone.stl: no such file", "DISPLAY=", "gone.stl")
	expect(exitUsage, "like 1200x800", "DISPLAY=", "--size=big")
	expect(exitUsage, `no limit "dogs"`, "DISPLAY=", "--limit=dogs=1")
	expect(exitFailed, "Without a display", "DISPLAY=nonsense")
}
