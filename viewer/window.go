//go:build cgo

package viewer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"runtime"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/viewer/internal/paint"
	"github.com/hewn3d/hewn/viewer/internal/session"
)

const (
	displayAdvice = `Run it on a desktop, or connect with "ssh -X". Without a display, "hewn render" makes pictures`
	driverAdvice  = `Update the graphics driver. With Mesa, LIBGL_ALWAYS_SOFTWARE=1 draws without the card; "hewn render" needs neither`
)

// window joins a session to the screen.
type window struct {
	*glfw.Window
	session *session.Session
	painter *paint.Painter
	title   string
	err     error
}

func run(ctx context.Context, name string, options Options) error {
	if err := connect(); err != nil {
		return fmt.Errorf("cannot open a display: %w.\n%s", err, displayAdvice)
	}
	defer glfw.Terminate()
	w := &window{}
	if err := w.open(options); err != nil {
		return fmt.Errorf("cannot open a window with OpenGL 3.3: %w.\n%s", err, driverAdvice)
	}
	w.session = session.New(ctx, session.Host{
		Wake: glfw.PostEmptyEvent,
		Quit: func() { w.SetShouldClose(true) },
		Capture: func() *image.NRGBA {
			w.err = cmp.Or(w.err, w.painter.Draw(w.session.Frame()))
			return w.painter.Capture()
		},
		Print: func(text string) {
			w.SetClipboardString(text)
			if options.Output != nil {
				fmt.Fprintln(options.Output, text)
			}
		},
	}, options.Open)
	defer w.session.Close()
	w.listen()
	if name != "" {
		w.session.Open(name)
	}
	for {
		switch wait := w.update(false); {
		case w.ShouldClose() || w.err != nil:
			return cmp.Or(w.err, ctx.Err())
		case wait < 0:
			glfw.WaitEvents()
		default:
			glfw.WaitEventsTimeout(max(wait, time.Millisecond).Seconds())
		}
	}
}

// connect starts GLFW, whose binding tells of a missing display only by a panic in the next call.
func connect() (err error) {
	display := os.Getenv("DISPLAY")
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && display == "" && os.Getenv("WAYLAND_DISPLAY") == "" {
		return errors.New("DISPLAY is not set")
	}
	defer func() {
		if recover() != nil {
			err = fmt.Errorf("there is no answer at DISPLAY=%q", display)
		}
	}()
	if err := glfw.Init(); err != nil {
		return err
	}
	glfw.DefaultWindowHints()
	glfw.GetPrimaryMonitor()
	return nil
}

func (w *window) open(options Options) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	glfw.WindowHint(glfw.ContextVersionMajor, 3)
	glfw.WindowHint(glfw.ContextVersionMinor, 3)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	glfw.WindowHintString(glfw.X11ClassName, "Hewn")
	glfw.WindowHintString(glfw.X11InstanceName, "hewn-view")
	width, height := 1200, 800
	if monitor := glfw.GetPrimaryMonitor(); monitor != nil {
		scale, _ := monitor.GetContentScale()
		if runtime.GOOS == "darwin" || !(scale > 0) {
			scale = 1 // the screen is measured in points already
		}
		if _, _, across, down := monitor.GetWorkarea(); across > 0 && down > 0 {
			width, height = min(width, int(0.9*float32(across)/scale)), min(height, int(0.9*float32(down)/scale))
		}
	}
	w.title = "hewn"
	w.Window, err = glfw.CreateWindow(cmp.Or(options.Width, width), cmp.Or(options.Height, height), w.title, nil, nil)
	if err != nil {
		return err
	}
	w.MakeContextCurrent()
	glfw.SwapInterval(1)
	w.painter, err = paint.New()
	return err
}

// update draws a frame if one is due, and returns how long to wait for input.
func (w *window) update(force bool) time.Duration {
	size := image.Pt(w.GetFramebufferSize())
	if w.GetAttrib(glfw.Iconified) == glfw.True {
		size = image.Point{}
	}
	scale, _ := w.GetContentScale()
	w.session.Resize(size, float64(scale))
	draw, wait := w.session.Update(time.Now())
	if title := w.session.Title(); title != w.title {
		w.title = title
		w.SetTitle(title)
	}
	if (draw || force) && size.X > 0 && size.Y > 0 {
		w.err = cmp.Or(w.err, w.painter.Draw(w.session.Frame()))
		w.SwapBuffers()
	}
	return wait
}

// listen passes the window's events to the session.
func (w *window) listen() {
	s := w.session
	// Some systems stay in their own loop while the window is resized, and ask for pictures this way.
	w.SetRefreshCallback(func(*glfw.Window) { w.update(true) })
	keys := &keyboard{window: w}
	w.SetCharCallback(keys.typed)
	w.SetKeyCallback(keys.press)
	w.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) { s.Move(w.pixel(x, y)) })
	w.SetMouseButtonCallback(func(_ *glfw.Window, button glfw.MouseButton, action glfw.Action, held glfw.ModifierKey) {
		if action == glfw.Press {
			s.Press(button != glfw.MouseButtonLeft || held&glfw.ModShift != 0)
		} else {
			s.Release()
		}
	})
	w.SetScrollCallback(func(_ *glfw.Window, _, notches float64) { s.Scroll(notches) })
	w.SetDropCallback(func(_ *glfw.Window, names []string) {
		if len(names) > 0 {
			s.Open(names[0])
		}
	})
	s.Move(w.pixel(w.GetCursorPos()))
}

// pixel converts the screen's coordinates, which on some dense screens are not pixels.
func (w *window) pixel(x, y float64) geom.Vec2 {
	pixels, units := image.Pt(w.GetFramebufferSize()), image.Pt(w.GetSize())
	return geom.V2(x*float64(pixels.X)/float64(max(1, units.X)), y*float64(pixels.Y)/float64(max(1, units.Y)))
}
