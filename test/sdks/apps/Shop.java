import com.sun.net.httpserver.HttpServer;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;

/** A server that gets a health check and a request from outside, and then makes one call of its own. */
public class Shop {
  public static void main(String[] args) throws Exception {
    var server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", exchange -> {
      exchange.sendResponseHeaders(204, -1);
      exchange.close();
    });
    server.start();
    int port = server.getAddress().getPort();
    for (String path : new String[] {"/health/ready", "/cart"}) {
      try (var socket = new Socket("127.0.0.1", port)) {
        socket.getOutputStream().write(("GET " + path + " HTTP/1.0\r\n\r\n").getBytes());
        socket.getInputStream().readAllBytes();
      }
    }
    URI.create("http://127.0.0.1:" + port + "/stock").toURL().openStream().close();
    server.stop(1);
  }
}
