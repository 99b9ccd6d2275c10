# A Java program with no OpenTelemetry in it, which calls itself over HTTP every five seconds.
apiVersion: v1
kind: ConfigMap
metadata:
  name: hello
data:
  Hello.java: |
    import com.sun.net.httpserver.HttpServer;
    import java.net.*;

    public class Hello {
      public static void main(String[] args) throws Exception {
        var server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> { exchange.sendResponseHeaders(204, -1); exchange.close(); });
        server.start();
        var url = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/hello").toURL();
        for (; ; Thread.sleep(5000)) url.openStream().close();
      }
    }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: hello
spec:
  selector:
    matchLabels: { app: hello }
  template:
    metadata:
      labels: { app: hello }
      annotations:
        instrumentation.opentelemetry.io/inject-java: first-span
    spec:
      containers:
        - name: app
          image: eclipse-temurin:21-jdk
          command: [java, /source/Hello.java]
          volumeMounts:
            - { name: source, mountPath: /source }
      volumes:
        - name: source
          configMap: { name: hello }
