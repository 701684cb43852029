package dev.lintel.web.internal.proxy;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.internal.protocol.Fault;
import dev.lintel.web.internal.http.GatewayReasons;
import dev.lintel.web.internal.http.Visit;
import io.undertow.client.ClientCallback;
import io.undertow.client.ClientConnection;
import io.undertow.client.ClientExchange;
import io.undertow.client.ClientRequest;
import io.undertow.client.ClientResponse;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.RequestTooBigException;
import io.undertow.server.protocol.http.HttpServerConnection;
import io.undertow.util.Headers;
import io.undertow.util.StatusCodes;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;
import org.xnio.StreamConnection;
import org.xnio.channels.StreamSinkChannel;
import org.xnio.channels.StreamSourceChannel;

/** One request on its way to the upstream, and the answer on its way back. It lives on the request's I/O thread. */
final class Relay {
    /** How long a WebSocket or an event stream may be silent. Without a limit, a vanished client would never be noticed. */
    private static final long STREAM_SILENCE_NANOS = TimeUnit.HOURS.toNanos(1);

    private final Visit visit;
    private final HttpServerExchange exchange;
    private final Upstream upstream;
    private final Pool pool;
    private final boolean hasBody;
    private final long bodyLimit;
    private final long startedAt = System.nanoTime();
    private long silenceNanos;
    private boolean mayRetry;
    private boolean answered;
    private boolean upgraded;
    private boolean exclusive;
    private @Nullable ClientConnection connection;
    private @Nullable Pump upload;
    private @Nullable Pump download;

    Relay(Visit visit, Upstream upstream, Pool pool, ProxyOptions options) {
        this.visit = visit;
        this.exchange = visit.exchange();
        this.upstream = upstream;
        this.pool = pool;
        this.hasBody = !exchange.isRequestComplete() && exchange.getRequestContentLength() != 0;
        this.bodyLimit = options.bodyLimit();
        this.silenceNanos = TimeUnit.NANOSECONDS.convert(options.timeout());
    }

    void start() {
        pool.watch(this);
        exchange.addExchangeCompleteListener((done, others) -> {
            if (!upgraded) {
                finish();
            }
            others.proceed();
        });
        keepListening();
        ClientConnection idle = pool.take();
        if (idle == null) {
            connect();
        } else {
            // The upstream may be closing it this moment. Only what is safe to repeat is repeated (RFC 9110 9.2.2).
            mayRetry = !hasBody && visit.target().isSafe();
            send(idle);
        }
    }

    void checkTime(long now) {
        long movedAt = Math.max(
                upload == null ? startedAt : upload.movedAt(), download == null ? startedAt : download.movedAt());
        if (now - movedAt > silenceNanos) {
            String limit = TimeUnit.NANOSECONDS.toMillis(silenceNanos) + " ms";
            exchange.setPersistent(exchange.isPersistent() && exchange.isRequestComplete());
            fail(
                    upload != null && upload.waitsForSource()
                            ? GatewayReasons.TOO_SLOW.fault("more of the body within " + limit, null)
                            : GatewayReasons.UPSTREAM_TIMEOUT.fault(
                                    "an answer from " + upstream + " within " + limit, null));
        }
    }

    /**
     * Undertow stops watching the client's socket for each request and starts again after it, which costs two system
     * calls. Undone at once, it costs none. If the client does send more meanwhile, Undertow leaves that for later.
     */
    private void keepListening() {
        if (exchange.getConnection() instanceof HttpServerConnection client
                && client.getSslSession() == null
                && client.getExtraBytes() == null
                && exchange.isRequestComplete()
                && !Messages.isWebSocket(exchange)) {
            client.getOriginalSourceConduit().resumeReads();
        }
    }

    private void connect() {
        upstream.connect(
                exchange,
                new Callback<>(
                        fresh -> {
                            if (answered) {
                                pool.give(fresh);
                            } else {
                                send(fresh);
                            }
                        },
                        this::failUpstream));
    }

    private void send(ClientConnection over) {
        connection = over;
        Consumer<IOException> lost = failure -> {
            if (over.equals(connection)) {
                lost(failure);
            }
        };
        ClientRequest request = Messages.request(visit, hasBody);
        // Asked to close or to upgrade, it is this request's alone, whatever the upstream answers.
        exclusive = request.getRequestHeaders().contains(Headers.CONNECTION);
        over.sendRequest(
                request,
                new Callback<>(
                        sent -> {
                            sent.setResponseListener(new Callback<>(this::answer, lost));
                            if (hasBody) {
                                visit.inviteBody(() -> {
                                    upload = pump(
                                                    exchange.getRequestChannel(),
                                                    sent.getRequestChannel(),
                                                    this::uploadStopped)
                                            .limitedTo(bodyLimit);
                                    upload.run();
                                });
                            }
                        },
                        lost));
    }

    private void lost(IOException failure) {
        if (download != null) {
            // For some answers the close is the end. Reading on will tell.
            exchange.getIoThread().execute(download::run);
        } else if (mayRetry && !answered) {
            mayRetry = false;
            letGo();
            connect();
        } else {
            failUpstream(failure);
        }
    }

    /** An upstream that stops reading may still answer, so only the client's failure ends the request. */
    private void uploadStopped(Pump stopped) {
        if (stopped.state() == Pump.State.SOURCE_FAILED) {
            exchange.setPersistent(false);
            fail(
                    stopped.failure() instanceof RequestTooBigException
                            ? GatewayReasons.UPLOAD_TOO_LARGE.fault("at most " + bodyLimit + " bytes", "more")
                            : GatewayReasons.BAD_FRAMING.fault("a whole body", "one that broke off"));
        }
    }

    private void answer(ClientExchange result) {
        ClientResponse response = result.getResponse();
        boolean switching =
                response.getResponseCode() == StatusCodes.SWITCHING_PROTOCOLS && Messages.isWebSocket(exchange);
        if (response.getResponseCode() < StatusCodes.OK && !switching) {
            // Undertow's client takes an interim answer for the final one, which would then reach the next request.
            fail(GatewayReasons.UPSTREAM_FAILED.fault("a final status from " + upstream, response.getResponseCode()));
            return;
        }
        answered = true;
        Messages.response(response, exchange);
        if (switching || Messages.isEventStream(response)) {
            silenceNanos = Math.max(silenceNanos, STREAM_SILENCE_NANOS);
            visit.streams();
        }
        if (switching) {
            upgraded = true;
            exchange.getConnection().addCloseListener(closed -> finish());
            exchange.upgradeChannel((client, same) -> tunnel(client, result.getConnection()))
                    .endExchange();
        } else {
            download = pump(result.getResponseChannel(), exchange.getResponseChannel(), this::downloadStopped);
            download.run();
        }
    }

    private void downloadStopped(Pump stopped) {
        if (stopped.state() == Pump.State.DONE) {
            letGo();
            exchange.endExchange();
        } else {
            abort();
        }
    }

    private void tunnel(StreamConnection client, ClientConnection over) {
        try {
            StreamConnection server = over.performUpgrade();
            upload = pump(client.getSourceChannel(), server.getSinkChannel(), stopped -> abort());
            download = pump(server.getSourceChannel(), client.getSinkChannel(), stopped -> abort());
            upload.run();
            download.run();
        } catch (IOException closed) {
            abort();
        }
    }

    private Pump pump(StreamSourceChannel from, StreamSinkChannel to, Consumer<Pump> whenStopped) {
        return new Pump(from, to, exchange.getConnection().getByteBufferPool(), whenStopped);
    }

    private void failUpstream(IOException failure) {
        if (!answered) {
            fail(GatewayReasons.UPSTREAM_FAILED.fault(
                    "an answer from " + upstream, requireNonNullElse(failure.getMessage(), "a closed connection")));
        }
    }

    private void fail(Fault fault) {
        if (answered) {
            abort();
        } else {
            answered = true;
            letGo();
            visit.resume(same -> visit.refuse(fault));
        }
    }

    /** Once an answer has begun, only a broken connection tells the client that it is not whole. */
    private void abort() {
        finish();
        IoUtils.safeClose(exchange.getConnection());
    }

    private void finish() {
        answered = true;
        pool.forget(this);
        letGo();
    }

    /** The connection is used again only if both messages went over it whole. */
    private void letGo() {
        ClientConnection used = connection;
        connection = null;
        boolean whole = download != null
                && download.hasReadAll()
                && (!hasBody || (upload != null && upload.state() == Pump.State.DONE));
        if (upload != null) {
            upload.cancel();
        }
        if (download != null) {
            download.cancel();
        }
        if (used != null && whole && !exclusive && used.isOpen()) {
            pool.give(used);
        } else if (used != null) {
            Upstream.drop(used);
        }
    }

    private record Callback<T>(Consumer<T> onSuccess, Consumer<IOException> onFailure) implements ClientCallback<T> {
        @Override
        public void completed(T result) {
            onSuccess.accept(result);
        }

        @Override
        public void failed(IOException failure) {
            onFailure.accept(failure);
        }
    }
}
