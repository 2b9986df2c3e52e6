package as4cert.interop;

import com.helger.json.IJsonObject;
import com.helger.phase4.CAS4;
import com.helger.phase4.crypto.AS4SigningParams;
import com.helger.phase4.crypto.ECryptoAlgorithmSign;
import com.helger.phase4.model.pmode.IPMode;
import com.helger.phase4.model.pmode.PMode;
import com.helger.phase4.model.pmode.PModeParty;
import com.helger.phase4.model.pmode.resolve.IAS4PModeResolver;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.Security;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The ENTSOG P-Modes of one pair of parties: one for each agreement, service and action. */
final class Entsog implements IAS4PModeResolver {
  static final String PROFILE = "entsog";
  // From the profile's text. The constant of phase4-profile-entsog says entsog.eu instead.
  private static final String PARTY_TYPE = "http://www.entsoe.eu/eic-codes/eic-party-codes-x";
  private static final String UPDATE =
      "http://docs.oasis-open.org/ebcore/ns/CertificateUpdate/v1.0";

  final List<Agreement> agreements = new ArrayList<>();
  final String ownId;
  final String partnerId;
  final String businessService;
  private final Map<String, String> roles;
  private final Map<String, List<String>> actions;

  Entsog(IJsonObject settings) throws IOException, GeneralSecurityException {
    for (var agreement : settings.getAsArray("agreements")) {
      agreements.add(Agreement.read(agreement.getAsObject()));
    }
    ownId = settings.getAsString("product_id");
    partnerId = settings.getAsString("tester_id");
    businessService = settings.getAsString("service");
    roles =
        Map.of(
            ownId, settings.getAsString("product_role"),
            partnerId, settings.getAsString("tester_role"));
    var updates =
        List.of("UpdateCertificate", "ConfirmCertificateUpdate", "RejectCertificateUpdate");
    actions =
        Map.of(
            businessService, List.of(PModes.BUSINESS_ACTION),
            CAS4.DEFAULT_SERVICE_URL, List.of(CAS4.DEFAULT_ACTION_URL),
            UPDATE, updates);
    PModes.registerProfile(PROFILE, (from, to) -> pmode(from, to, null, null, agreements.get(0)));
  }

  /** Null if there is none. */
  Agreement agreement(String id) {
    return agreements.stream().filter(a -> a.id().equals(id)).findFirst().orElse(null);
  }

  /** Left to choose, Santuario signs with SunEC, which lacks brainpool. */
  AS4SigningParams signing(AS4SigningParams params) {
    boolean curves = agreements.stream().anyMatch(a -> a.keyType().equals("EC"));
    return curves ? params.setSecurityProvider(Security.getProvider("BC")) : params;
  }

  boolean offers(String service, String action) {
    return service != null
        && action != null
        && actions.getOrDefault(service, List.of()).contains(action);
  }

  @Override
  public IPMode findPMode(
      String id,
      String service,
      String action,
      String from,
      String to,
      String agreementRef,
      String address) {
    var agreement = agreement(agreementRef);
    boolean known = offers(service, action) && partnerId.equals(from) && ownId.equals(to);
    return known && agreement != null ? pmode(from, to, service, action, agreement) : null;
  }

  PMode pmode(String from, String to, String service, String action, Agreement agreement) {
    boolean business = businessService.equals(service);
    return PModes.push(
        party(from, business ? roles.get(from) : CAS4.DEFAULT_INITIATOR_URL),
        party(to, business ? roles.get(to) : CAS4.DEFAULT_RESPONDER_URL),
        agreement.id(),
        service,
        action,
        switch (agreement.keyType()) {
          case "RSA" -> ECryptoAlgorithmSign.RSA_SHA_256;
          case "EC" -> ECryptoAlgorithmSign.ECDSA_SHA_256;
          default -> ECryptoAlgorithmSign.EDDSA_ED25519;
        });
  }

  private static PModeParty party(String id, String role) {
    return new PModeParty(PARTY_TYPE, id, role, null, null);
  }
}
