//go:build linux && cgo

package main

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
)

// show opens a window of 640 by 400 pixels on a model.
func show(t *testing.T, model string) *exec.Cmd {
	if err := os.WriteFile("part.scad", []byte(model), 0o666); err != nil {
		t.Fatal(err)
	}
	viewer := viewerCommand(t, "part.scad", "--size", "640x400")
	viewer.Stderr = os.Stderr
	start(t, viewer)
	send(t, "search --sync --onlyvisible --name part.scad windowmove 0 0 windowfocus --sync")
	return viewer
}

// await returns the first screenshot that meets a condition.
func await(t *testing.T, what string, met func(image.Image) bool) image.Image {
	t.Helper()
	for end := time.Now().Add(patience); time.Now().Before(end); time.Sleep(50 * time.Millisecond) {
		if picture := screenshot(t); met(picture) {
			return picture
		}
	}
	t.Fatal("the window never showed ", what)
	return nil
}

func TestTheModelFollowsADraggedSlider(t *testing.T) {
	startScreen(t)
	show(t, "tall = 40; // [10:40]\nlabel = \"a\";\ncolor(\"magenta\") cube([10, 10, tall]);")
	covered := func(picture image.Image) (count int) {
		for i := range 640 * 340 { // notes appear below
			if r, g, b, _ := picture.At(i%640, i/640).RGBA(); min(r, b) > 2*g {
				count++
			}
		}
		return count
	}
	first := await(t, "the model", func(picture image.Image) bool { return covered(picture) > 2000 })
	track := 100 // below the buttons
	for track < 400 && color.NRGBAModel.Convert(first.At(520, track)) != (color.NRGBA{0x24, 0x67, 0xc9, 0xff}) {
		track++
	}
	send(t, fmt.Sprintf("mousemove 619 %d mousedown 1", track))
	last := covered(first)
	for _, x := range []int{490, 380} { // the button stays down
		send(t, fmt.Sprintf("mousemove %d %d", x, track))
		last = covered(await(t, "a shorter model", func(picture image.Image) bool { return covered(picture) < last*3/4 }))
	}
	send(t, fmt.Sprintf("mouseup 1 mousemove 520 %d click 1 key q u Return e", track+55))
	exported := must(hewn.Open(t.Context(), "-", hewn.Options{Stdin: bytes.NewReader(take(t, "part-001.stl"))}))
	if size := exported.Bounds(0).Size(); size != geom.V(10, 10, 10) {
		t.Errorf("the exported mesh measures %v", size)
	}
}

func TestKeysWorkOnAnyLayout(t *testing.T) {
	// These are X's codes for keys by their places on a US keyboard.
	const q, a, s, semicolon, x = "24", "38", "39", "47", "53"
	for _, c := range []struct{ layout, harmless, screenshot, quit string }{
		{"ru", a, s, q}, {"gr", a, s, q}, {"il", a, s, q}, {"th", a, s, q},
		{"fr", q, s, a}, {"us -variant dvorak", q, semicolon, x},
	} {
		t.Run(c.layout, func(t *testing.T) {
			startScreen(t)
			if out, err := command(t, "setxkbmap", strings.Fields(c.layout)...).CombinedOutput(); err != nil {
				t.Skipf("setxkbmap: %v\n%s", err, out)
			}
			viewer := show(t, "cube(1);")
			for range 2 { // a window that was told to quit might still save the first
				send(t, "key "+c.harmless+" "+c.screenshot)
				take(t, "part-001.png")
			}
			send(t, "key "+c.quit)
			if err := viewer.Wait(); err != nil {
				t.Error("it did not quit: ", err)
			}
		})
	}
}
