package session

import (
	"cmp"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/viewer/internal/orbit"
)

// lens returns the camera that pictures are taken with.
func (s *Session) lens() scene.Camera {
	if s.model == nil {
		return s.camera
	}
	return orbit.Outside(s.camera, s.model.Bounds)
}

// place returns where a pixel lies in the picture, from 0 to 1.
func (s *Session) place(at geom.Vec2) geom.Vec2 {
	return geom.V2(at.X/float64(max(1, s.size.X)), at.Y/float64(max(1, s.size.Y)))
}

func (s *Session) ray(at geom.Vec2) geom.Ray { return s.lens().Ray(s.place(at), s.aspect()) }

func (s *Session) move(camera scene.Camera) {
	if camera.Validate() == nil {
		s.camera, s.framed = camera, false
		s.redraw()
	}
}

// home takes the camera that rendering the scene would.
func (s *Session) home() {
	if s.model != nil {
		s.move(s.model.Scene.View(s.aspect()))
		s.pole, s.framed, s.standard = cmp.Or(s.camera.Up, geom.V(0, 0, 1)).Unit(), true, 0
	}
}

// fit frames the objects from a camera's direction.
func (s *Session) fit(camera scene.Camera) {
	if s.model != nil {
		camera.Fit, camera.Focus = true, 0
		s.move((&scene.Scene{Objects: s.model.Scene.Objects, Camera: &camera}).View(s.aspect()))
	}
}

// stepStandard goes to the next or the previous of the draughtsman's views.
func (s *Session) stepStandard(by int) {
	names := scene.ViewNames()
	s.standard = (s.standard + by + len(names)) % len(names)
	camera, _ := scene.StandardView(names[s.standard])
	s.fit(camera)
	s.pole = geom.V(0, 0, 1)
	s.say("View: " + names[s.standard])
}

func (s *Session) toggleOrthographic() {
	camera := s.camera
	camera.Orthographic = !camera.Orthographic
	s.move(camera)
	s.say(map[bool]string{true: "Orthographic", false: "Perspective"}[camera.Orthographic])
}

// section is a plane across an axis, a share of the way through the model.
type section struct {
	on    bool
	axis  int
	share float64
	// sign is that of the side which is cut away.
	sign float64
}

// plane returns the section, or nil.
func (s *Session) plane() *geom.Plane {
	if !s.section.on || s.model == nil {
		return nil
	}
	return &geom.Plane{Normal: geom.Vec3{}.With(s.section.axis, s.section.sign), Offset: s.section.sign * s.sectionAt()}
}

// sectionAt returns the section's coordinate. At the ends of its travel it is just clear of the model.
func (s *Session) sectionAt() float64 {
	box := s.model.Bounds.Grow(s.model.Bounds.Size().MaxAbs() / 1000)
	return box.Min.Lerp(box.Max, s.section.share).At(s.section.axis)
}

// cutAcross turns the section on, and cuts away the side that the camera looks from.
func (s *Session) cutAcross(axis int) {
	s.section.on, s.section.axis, s.section.sign = true, axis, 1
	if _, _, forward := s.camera.Axes(); forward.At(axis) > 0 {
		s.section.sign = -1
	}
	s.redraw()
}

func (s *Session) toggleSection() {
	if s.section.on {
		s.section.on = false
		s.redraw()
		return
	}
	axis := s.section.axis
	if _, _, forward := s.camera.Axes(); forward.Abs().At(axis) < 0.3 { // it would be seen edge on
		axis = forward.MajorAxis()
	}
	s.cutAcross(axis)
}

func (s *Session) slideSection(share float64) {
	s.section.share = max(0, min(1, share))
	s.redraw()
}
