package farm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// link is a connection to a server that mends itself.
type link struct {
	Options
	url  string
	conn *nats.Conn
	js   jetstream.JetStream

	making sync.Mutex // held within alone

	mutex sync.Mutex
	// unbroken ends when the connection next breaks.
	unbroken context.Context
	broke    context.CancelFunc
}

// dial connects to a server. While there is none, it tries again until the timeout.
func dial(ctx context.Context, url string, options Options, timeout time.Duration, more ...nats.Option) (*link, error) {
	switch {
	case strings.Trim(url, ", \t\n") == "":
		return nil, errors.New("the farm's address is empty")
	case strings.Contains(url, "@"):
		return nil, errors.New("the farm's address must not hold a token or a password, since logs and process lists would show it")
	}
	l := &link{Options: options, url: url}
	l.unbroken, l.broke = context.WithCancel(context.Background())
	settings := append(l.settings(), more...)
	for start, told := time.Now(), false; ; told = true {
		var err error
		l.conn, err = nats.Connect(url, settings...)
		if err == nil {
			break
		}
		if hungUp(err) {
			err = nats.ErrNoServers
		}
		if !isAbsent(err) || time.Since(start) > timeout {
			return nil, l.explain(err)
		}
		if !told {
			l.logf("waiting for a server at %s", url)
		}
		if !pause(ctx, retryDelay) {
			return nil, ctx.Err()
		}
	}
	if err := checkServer(l.conn.ConnectedServerVersion(), l.conn.MaxPayload()); err != nil {
		l.conn.Close()
		return nil, l.explain(err)
	}
	var err error
	l.js, err = jetstream.New(l.conn, jetstream.WithDefaultTimeout(requestTime), jetstream.WithPublishAsyncTimeout(requestTime))
	if err != nil {
		l.conn.Close()
		return nil, err
	}
	return l, nil
}

func (l *link) settings() []nats.Option {
	settings := []nats.Option{
		nats.Name("hewn"), nats.NoEcho(), nats.Token(l.Token), nats.Timeout(5 * time.Second), nats.PingInterval(15 * time.Second),
		nats.MaxReconnects(-1), nats.ReconnectWait(retryDelay), nats.ReconnectBufSize(-1), nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(*nats.Conn, error) {
			l.mutex.Lock()
			l.broke()
			l.unbroken, l.broke = context.WithCancel(context.Background())
			l.mutex.Unlock()
			l.logf("lost the server; waiting for it to return")
		}),
		nats.ReconnectHandler(func(*nats.Conn) { l.logf("the server is back") }),
		// Without a handler, the client would print.
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			if errors.Is(err, nats.ErrPermissionViolation) {
				l.logf("%v", err)
			}
		}),
	}
	if l.Credentials != "" {
		settings = append(settings, nats.UserCredentials(l.Credentials))
	}
	if l.TLS != nil {
		settings = append(settings, nats.Secure(l.TLS))
	}
	return settings
}

// isAbsent tells a server that is not there from one that says no.
func isAbsent(err error) bool {
	failure, ok := errors.AsType[*net.OpError](err)
	return errors.Is(err, nats.ErrNoServers) || ok && (failure.Op == "dial" || failure.Timeout())
}

// hungUp reports whether a port accepted and then closed, as a proxy does that has no server behind it.
// To close once TLS has begun is to refuse a certificate.
func hungUp(err error) bool {
	failure, ok := errors.AsType[*net.OpError](err)
	return !errors.Is(err, nats.ErrTLS) && (errors.Is(err, io.EOF) || ok && (failure.Op == "read" || failure.Op == "write"))
}

// explain words an error of the connection.
func (l *link) explain(err error) error {
	switch {
	case errors.Is(err, nats.ErrAuthorization), strings.Contains(strings.ToLower(err.Error()), nats.AUTHORIZATION_ERR):
		err = ErrRefused
	case errors.Is(err, nats.ErrNoServers):
		err = errors.New("no server answers there")
	case errors.Is(err, nats.ErrNoResponders):
		err = errors.New("the server does not offer JetStream")
	}
	return fmt.Errorf("the farm at %s: %w", l.url, err)
}

// errBroken stands for whatever went wrong while the connection broke.
var errBroken = errors.New("the connection broke")

// online waits for the connection, and runs work under a context that ends if it breaks, so that nothing
// waits for an answer that a restarted server will never send. Then it runs work again.
func (l *link) online(ctx context.Context, work func(ctx context.Context) error) error {
	for {
		if err := l.once(ctx, work); !errors.Is(err, errBroken) {
			return err
		}
		if !pause(ctx, retryDelay/4) {
			return ctx.Err()
		}
	}
}

func (l *link) once(ctx context.Context, work func(ctx context.Context) error) error {
	l.mutex.Lock()
	unbroken := l.unbroken
	l.mutex.Unlock()
	switch {
	case l.conn.IsClosed():
		if cause := l.conn.LastError(); cause != nil {
			return cause
		}
		return nats.ErrConnectionClosed
	case !l.conn.IsConnected():
		return errBroken
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(unbroken, cancel)()
	err := work(ctx)
	if err != nil && (unbroken.Err() != nil || !l.conn.IsConnected()) {
		return errBroken
	}
	return err
}
