package as4cert.interop;

import com.helger.json.IJsonArray;
import com.helger.json.IJsonObject;
import com.helger.json.JsonArray;
import com.helger.json.JsonObject;
import com.helger.phase4.ebms3header.Ebms3Error;
import java.util.HashMap;
import java.util.Map;

/** What phase4 told the application, by message id and in the driver protocol's shape. */
final class Journal {
  private final Map<String, IJsonArray> deliveries = new HashMap<>();
  private final Map<String, IJsonArray> reports = new HashMap<>();

  void delivery(String messageId, IJsonObject delivery) {
    add(deliveries, messageId, delivery);
  }

  void receipt(String messageId) {
    add(reports, messageId, new JsonObject().add("kind", "receipt"));
  }

  void error(String messageId, Ebms3Error error) {
    error(messageId, error.getErrorCode(), error.getErrorDetail());
  }

  void error(String messageId, String code, String detail) {
    var report = new JsonObject().add("kind", "error");
    add(reports, messageId, report.addIfNotNull("error_code", code).addIfNotNull("detail", detail));
  }

  synchronized IJsonArray deliveries(String messageId) {
    return deliveries.getOrDefault(messageId, new JsonArray()).getClone();
  }

  synchronized IJsonArray reports(String messageId) {
    return reports.getOrDefault(messageId, new JsonArray()).getClone();
  }

  private synchronized void add(Map<String, IJsonArray> to, String messageId, IJsonObject entry) {
    to.computeIfAbsent(messageId, id -> new JsonArray()).add(entry);
  }
}
