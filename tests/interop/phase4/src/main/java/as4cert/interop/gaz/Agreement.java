package as4cert.interop.gaz;

import as4cert.interop.PModes;
import com.helger.base.state.ETriState;
import com.helger.phase4.attachment.EAS4CompressionMode;
import com.helger.phase4.mgr.MetaAS4Manager;
import com.helger.phase4.model.EMEP;
import com.helger.phase4.model.EMEPBinding;
import com.helger.phase4.model.mpc.MPC;
import com.helger.phase4.model.pmode.IPMode;
import com.helger.phase4.model.pmode.PMode;
import com.helger.phase4.model.pmode.PModeParty;
import com.helger.phase4.model.pmode.PModePayloadService;
import com.helger.phase4.model.pmode.resolve.IAS4PModeResolver;

/** The Two-Way/Push-Pull P-Mode of the client "klient1". */
final class Agreement implements IAS4PModeResolver {
  private static final String BASE = "http://gaz-system.pl/MeasurementAPI/";

  static final String PROFILE = "gaz-system";
  static final String REF = BASE + "tpa/klient1/pushPull";
  static final String CHANNEL = BASE + "mpc/klient1";
  static final String FROM = BASE + "role/from";
  static final String TO = BASE + "role/to";
  static final String SERVICE = "GsMeasurementAPI.services:getDataForPartner";
  static final String ACTION = "invoke";

  final PMode pmode;

  Agreement(String client, String server) {
    pmode =
        new PMode(
            "klient1-pushPull",
            new PModeParty("EIC", client, FROM, null, null),
            new PModeParty("EIC", server, TO, null, null),
            REF,
            EMEP.TWO_WAY,
            EMEPBinding.PUSH_PULL,
            PModes.leg(SERVICE, ACTION, CHANNEL, ETriState.TRUE),
            PModes.leg(SERVICE, ACTION, CHANNEL, ETriState.TRUE),
            new PModePayloadService(EAS4CompressionMode.GZIP),
            null);
    MetaAS4Manager.getMPCMgr().createMPC(new MPC(CHANNEL));
    PModes.registerProfile(PROFILE, (from, to) -> pmode);
  }

  @Override
  public IPMode findPMode(
      String id,
      String service,
      String action,
      String from,
      String to,
      String agreement,
      String address) {
    return SERVICE.equals(service) && ACTION.equals(action) && REF.equals(agreement) ? pmode : null;
  }
}
