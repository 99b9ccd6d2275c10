import io.opentelemetry.javaagent.bootstrap.AgentInitializer;
import io.opentelemetry.javaagent.shaded.io.opentelemetry.api.OpenTelemetry;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.util.ServiceLoader;

/** Under an idle agent, builds an SDK with that agent's own classes for each config file that is named on standard input. */
public class Batch {
  static final ClassLoader AGENT = AgentInitializer.getExtensionsClassLoader();

  public static void main(String[] args) throws Exception {
    Thread.currentThread().setContextClassLoader(AGENT);
    var provider = AGENT.loadClass("io.opentelemetry.sdk.autoconfigure.spi.internal.ComponentProvider");
    // Asking a provider for its name runs no detector.
    for (Object one : ServiceLoader.load(provider, AGENT)) {
      var type = (Class<?>) provider.getMethod("getType").invoke(one);
      System.out.println("PROBE-PLUGIN " + type.getSimpleName() + " " + provider.getMethod("getName").invoke(one));
    }
    var input = new BufferedReader(new InputStreamReader(System.in));
    for (String file = done(input); file != null; file = done(input)) {
      System.setProperty("otel.config.file", file);
      AGENT.loadClass("io.opentelemetry.javaagent.extension.instrumentation.internal.AgentDistributionConfig")
          .getMethod("resetForTest").invoke(null);
      try (var sdk = (Closeable) build()) {
        Work.run((OpenTelemetry) sdk, args[0]);
      } catch (InvocationTargetException error) {
        for (Throwable cause = error.getCause(); cause != null; cause = cause.getCause()) System.out.println(cause);
      }
    }
  }

  static Object build() throws Exception {
    var configured = AGENT.loadClass("io.opentelemetry.sdk.autoconfigure.AutoConfiguredOpenTelemetrySdk");
    Object builder = configured.getMethod("builder").invoke(null);
    builder.getClass().getMethod("setServiceClassLoader", ClassLoader.class).invoke(builder, AGENT);
    return configured.getMethod("getOpenTelemetrySdk").invoke(builder.getClass().getMethod("build").invoke(builder));
  }

  static String done(BufferedReader input) throws Exception {
    System.out.println("PROBE-DONE");
    return input.readLine();
  }
}
