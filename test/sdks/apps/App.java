import io.opentelemetry.api.GlobalOpenTelemetry;

public class App {
  public static void main(String[] args) {
    GlobalOpenTelemetry.getTracer("app").spanBuilder("work").startSpan().end();
  }
}
