package dev.homefree.trials.application;

import dev.homefree.trials.Load;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;

/** Jetty on the loopback address, answering clients in the same JVM over kept-alive connections. */
public final class WebServer implements Load {
  private final URI address;

  private static final class Squares extends Handler.Abstract {
    @Override
    public boolean handle(Request request, Response response, Callback callback) {
      long number = Long.parseLong(Request.getPathInContext(request).substring(1));
      Content.Sink.write(response, true, Long.toString(number * number), callback);
      return true;
    }
  }

  public WebServer() throws Exception {
    Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    server.setHandler(new Squares());
    server.start();
    address = server.getURI();
  }

  @Override
  public long run(int thread, int turn) throws IOException {
    long number = (long) turn + thread;
    try (InputStream body =
        address.resolve("/" + number).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      long square = Long.parseLong(new String(body.readAllBytes(), StandardCharsets.UTF_8));
      return Load.expect(square, number * number) * square;
    }
  }
}
